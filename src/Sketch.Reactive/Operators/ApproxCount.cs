namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates the number of items that pass a predicate, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static IObservable<Estimate> ApproxCount<TSource>(
        this IObservable<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options));

    /// <summary>Estimates the number of items, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static IObservable<Estimate> ApproxCount<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options));
}
