namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates how often any key occurs, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<Frequencies<TKey>> EstimateFrequencies<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, epsilon, delta, options));

    /// <summary>Estimates any key's total weight, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static IObservable<Frequencies<TKey>> EstimateFrequencies<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates how often any item occurs, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateFrequencies{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public static IObservable<Frequencies<TSource>> EstimateFrequencies<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(epsilon, delta, options));
}
