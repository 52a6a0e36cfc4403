namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates the number of keys whose weights don't sum to 0, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateNetDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static IObservable<Estimate> EstimateNetDistinct<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.NetDistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateNetDistinct(keySelector, weightSelector, epsilon, delta, options));
}
