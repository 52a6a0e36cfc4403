namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Sketches the distinct keys, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<DistinctSketch<TKey>> ToDistinctSketch<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the distinct items, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<DistinctSketch<TSource>> ToDistinctSketch<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToDistinctSketch(epsilon, delta, options));
}
