namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates Fk, the sum of the keys' frequencies to the power k, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public static IObservable<Estimate> EstimateMoment<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateMoment(keySelector, k, samples, delta, options));

    /// <summary>Estimates Fk, the sum of the items' frequencies to the power k, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public static IObservable<Estimate> EstimateMoment<TSource>(
        this IObservable<TSource> source,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateMoment(k, samples, delta, options));
}
