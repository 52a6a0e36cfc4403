namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Builds a set sketch from a sample of the distinct keys, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<SetSketch<TKey>> ToSetSketch<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct items, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<SetSketch<TSource>> ToSetSketch<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));
}
