namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Finds the keys that occur most often, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, count, epsilon, options));

    /// <summary>Finds the items that occur most often, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TSource>>> EstimateTopKeys<TSource>(
        this IObservable<TSource> source,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(count, epsilon, options));

    /// <summary>Finds the keys with the most weight, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));
}
