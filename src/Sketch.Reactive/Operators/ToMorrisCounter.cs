namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Counts the items that pass a predicate approximately, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static IObservable<MorrisCounter> ToMorrisCounter<TSource>(
        this IObservable<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(predicate, epsilon, delta, options));

    /// <summary>Counts the items approximately, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static IObservable<MorrisCounter> ToMorrisCounter<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(epsilon, delta, options));
}
