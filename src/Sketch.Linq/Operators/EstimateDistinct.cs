namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the number of distinct keys.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="epsilon">The relative error (0.01 is 1%), above 0 and below 1. Halving it takes four times the memory.</param>
    /// <param name="delta">The probability that the error exceeds epsilon, above 0 and below 1.</param>
    /// <param name="options">The random seed, the key encoding and the algorithm.</param>
    /// <returns>The estimate with its bounds. At the defaults it takes 32 KB, and is exact up to 2,048 keys.</returns>
    /// <remarks>Keys are equal as they are for <c>Distinct()</c>, but byte and char buffers are compared by content.</remarks>
    /// <example><code>Estimate visitors = hits.EstimateDistinct(h => h.Ip);</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">Epsilon or delta is out of range, or the sketch would exceed 256 MiB.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public static Estimate EstimateDistinct<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static Estimate EstimateDistinct<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));

    /// <summary>Estimates the number of distinct keys, in a span.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static Estimate EstimateDistinct<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items, in a span.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static Estimate EstimateDistinct<TSource>(
        this ReadOnlySpan<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TSource>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));

    /// <summary>Estimates the number of distinct keys, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static Estimate EstimateDistinct<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static Estimate EstimateDistinct<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));

    /// <summary>Estimates the number of distinct keys, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateDistinctAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Estimates the number of distinct items, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateDistinctAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options), cancellationToken);
}

public sealed partial class EstimateQuery<TSource, TResult>
{
    /// <summary>Estimates the number of distinct keys, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public TResult EstimateDistinct<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public TResult EstimateDistinct(
        double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, DistinctOptions<TSource>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));
}
