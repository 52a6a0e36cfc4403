using Sketch.Linq.Execution;
using Sketch.Linq.Statistics;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the number of distinct keys.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="epsilon">The relative error, above 0 and below 1. Halving it takes four times the memory.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed, the key encoding and the algorithm.</param>
    /// <returns>The estimate with its bounds. At the defaults it takes 32 KB, and is exact up to 2,048 keys.</returns>
    /// <remarks>Keys are equal as they are for <c>Distinct()</c>, except that byte and char buffers go by their content.</remarks>
    /// <example><code>Estimate visitors = hits.EstimateDistinct(h => h.Ip);</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range, or needs more than 256 MiB.</exception>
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

    /// <summary>Estimates the number of distinct keys, with a sketch for each partition.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static Estimate EstimateDistinct<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items, with a sketch for each partition.</summary>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static Estimate EstimateDistinct<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));

    /// <summary>Estimates the number of distinct keys, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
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
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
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
    /// <summary>Estimates the number of distinct keys, in this shape.</summary>
    /// <returns>The estimates, in the form that the shape gives.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public TResult EstimateDistinct<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateDistinct(keySelector, epsilon, delta, options));

    /// <summary>Estimates the number of distinct items, in this shape.</summary>
    /// <returns>The estimates, in the form that the shape gives.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public TResult EstimateDistinct(
        double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, DistinctOptions<TSource>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateDistinct(epsilon, delta, options));
}
