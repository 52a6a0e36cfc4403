namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Sketches the keys with the most weight, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static IObservable<TopKeysSketch<TKey>> ToTopKeysSketch<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, weightSelector, epsilon, options));

    /// <summary>Sketches the keys that occur most often, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static IObservable<TopKeysSketch<TKey>> ToTopKeysSketch<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, epsilon, options));

    /// <summary>Sketches the items that occur most often, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static IObservable<TopKeysSketch<TSource>> ToTopKeysSketch<TSource>(
        this IObservable<TSource> source, double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(epsilon, options));
}
