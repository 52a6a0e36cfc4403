namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Runs your own estimator over the keys.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <typeparam name="TEstimator">The type of the estimator.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="factory">Creates a new, empty estimator. It is called for each pass, and for each group or step of a window.</param>
    /// <returns>The estimator's estimate.</returns>
    /// <remarks>A sliding window needs an <see cref="IMergeableEstimator{T, TSelf}"/>, and throws at once for any other.</remarks>
    /// <example><code>Estimate median = hits.EstimateWith(h => h.Latency, () => new MedianSketch());</code></example>
    /// <exception cref="ArgumentNullException">The source, the selector or the factory is null.</exception>
    /// <exception cref="InvalidOperationException">The factory returned null, or the same estimator as last time.</exception>
    public static Estimate EstimateWith<TSource, TKey, TEstimator>(
        this IEnumerable<TSource> source, Func<TSource, TKey> keySelector, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TKey> =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateWith(keySelector, factory));

    /// <summary>Runs your own estimator over the items.</summary>
    /// <inheritdoc cref="EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public static Estimate EstimateWith<TSource, TEstimator>(this IEnumerable<TSource> source, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TSource> =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateWith(factory));

    /// <summary>Runs your own estimator over the keys, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public static ValueTask<Estimate> EstimateWithAsync<TSource, TKey, TEstimator>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TEstimator> factory,
        CancellationToken cancellationToken = default)
        where TEstimator : class, IEstimator<TKey> =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateWith(keySelector, factory), cancellationToken);

    /// <summary>Runs your own estimator over the items, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public static ValueTask<Estimate> EstimateWithAsync<TSource, TEstimator>(
        this IAsyncEnumerable<TSource> source, Func<TEstimator> factory, CancellationToken cancellationToken = default)
        where TEstimator : class, IEstimator<TSource> =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateWith(factory), cancellationToken);
}

public sealed partial class EstimateQuery<TSource, TResult>
{
    /// <summary>Runs your own estimator over the keys, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public TResult EstimateWith<TKey, TEstimator>(Func<TSource, TKey> keySelector, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TKey> =>
        Run(MeasureBuilder<TSource>.All.EstimateWith(keySelector, factory));

    /// <summary>Runs your own estimator over the items, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public TResult EstimateWith<TEstimator>(Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TSource> =>
        Run(MeasureBuilder<TSource>.All.EstimateWith(factory));
}
