namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Sketches the keys' total weights, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static IObservable<F2Sketch<TKey>> ToF2Sketch<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Sketches the keys' frequencies, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static IObservable<F2Sketch<TKey>> ToF2Sketch<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the items' frequencies, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static IObservable<F2Sketch<TSource>> ToF2Sketch<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(epsilon, delta, options));
}
