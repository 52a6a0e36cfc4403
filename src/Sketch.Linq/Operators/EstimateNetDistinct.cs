namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the number of keys whose weights don't sum to 0.</summary>
    /// <param name="weightSelector">Gives what an item adds to its key, such as 1 for an opening and -1 for a closing.</param>
    /// <returns>
    /// The estimate with its bounds. At the defaults it takes 1 to 2 MB, and is exact until more than 4,096 keys have been seen.
    /// </returns>
    /// <remarks>
    /// The error is relative to the number of keys that remain, not to all that were seen. If every key cancels out, the result is an exact
    /// 0. A key whose weights sum to less than 0 is counted too.
    /// </remarks>
    /// <example><code>Estimate open = events.EstimateNetDistinct(e => e.Connection, e => e.Opened ? 1 : -1);</code></example>
    /// <exception cref="ArgumentException">The options set <c>Algorithm</c>, but this operator has only one.</exception>
    /// <exception cref="OverflowException">The absolute weights add up to more than <see cref="long.MaxValue"/>.</exception>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static Estimate EstimateNetDistinct<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.NetDistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateNetDistinct(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates the number of keys whose weights don't sum to 0, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateNetDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static Estimate EstimateNetDistinct<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.NetDistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateNetDistinct(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates the number of keys whose weights don't sum to 0, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateNetDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateNetDistinctAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.NetDistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source,
            MeasureBuilder<TSource>.All.EstimateNetDistinct(keySelector, weightSelector, epsilon, delta, options),
            cancellationToken);
}

public sealed partial class EstimateQuery<TSource, TResult>
{
    /// <summary>Estimates the number of keys whose weights don't sum to 0, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateNetDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public TResult EstimateNetDistinct<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.NetDistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateNetDistinct(keySelector, weightSelector, epsilon, delta, options));
}
