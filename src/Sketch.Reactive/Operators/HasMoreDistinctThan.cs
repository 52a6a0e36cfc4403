namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Tests whether the distinct keys outnumber a threshold. Emits true as soon as they do, or false on completion.</summary>
    /// <inheritdoc cref="SketchOperators.HasMoreDistinctThan{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, long, double, SketchOptions{TKey})"/>
    public static IObservable<bool> HasMoreDistinctThan<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        long threshold,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.HasMoreDistinctThan(keySelector, threshold, delta, options));

    /// <summary>Tests whether the distinct items outnumber a threshold. Emits true as soon as they do, or false on completion.</summary>
    /// <inheritdoc cref="SketchOperators.HasMoreDistinctThan{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, long, double, SketchOptions{TKey})"/>
    public static IObservable<bool> HasMoreDistinctThan<TSource>(
        this IObservable<TSource> source,
        long threshold,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        source.HasMoreDistinctThan(item => item, threshold, delta, options);
}
