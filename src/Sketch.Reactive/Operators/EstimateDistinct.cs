namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates the number of distinct keys, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static IObservable<Estimate> EstimateDistinct<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static IObservable<Estimate> EstimateDistinct<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));
}
