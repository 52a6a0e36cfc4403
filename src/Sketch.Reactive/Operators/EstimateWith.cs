namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Runs your own estimator over the keys, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public static IObservable<Estimate> EstimateWith<TSource, TKey, TEstimator>(
        this IObservable<TSource> source, Func<TSource, TKey> keySelector, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TKey> =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateWith(keySelector, factory));

    /// <summary>Runs your own estimator over the items, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public static IObservable<Estimate> EstimateWith<TSource, TEstimator>(this IObservable<TSource> source, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TSource> =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateWith(factory));
}
