namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Measures each key of a random sample, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToKeySample{TSource, TKey, TValue}(IEnumerable{TSource}, Func{TSource, TKey}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}}, int, double, SketchOptions{TKey})"/>
    public static IObservable<KeySample<TKey, TValue>> ToKeySample<TSource, TKey, TValue>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        int samples = Defaults.KeySamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToKeySample(keySelector, measure, samples, delta, options));
}
