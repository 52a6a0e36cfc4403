using Sketch.Linq.Execution;
using Sketch.Linq.Measures;
using Sketch.Linq.Statistics;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the value that a given share of the items are at or below, such as the median or the 95th percentile.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="valueSelector">Gives an item's value, which may be negative or 0. NaN or an infinity throws.</param>
    /// <param name="quantile">The share, from 0 to 1. The two ends give the least and the greatest value, exactly.</param>
    /// <param name="epsilon">The most that the bounds are from the true value, as a share of it. It is 0.00025 or more.</param>
    /// <returns>The estimate, or null for no items. Its bounds always hold the value of rank ⌈quantile × n⌉.</returns>
    /// <remarks>The result has the same bits in any order and after any merges.</remarks>
    /// <example><code>Estimate? slow = hits.EstimateQuantile(h => h.Milliseconds, 0.95);</code></example>
    /// <exception cref="ArgumentNullException">The source or the selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">A quantile or epsilon is out of range, or a value is not finite.</exception>
    public static Estimate? EstimateQuantile<TSource>(
        this IEnumerable<TSource> source,
        Func<TSource, double> valueSelector,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateQuantile(valueSelector, quantile, epsilon));

    /// <summary>Estimates a quantile of numbers.</summary>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static Estimate? EstimateQuantile(this IEnumerable<double> source, double quantile, double epsilon = Defaults.QuantileEpsilon) =>
        source.EstimateQuantile(Itself<double>.Selector, quantile, epsilon);

    /// <summary>Estimates a quantile of the items' values, with a sketch for each partition.</summary>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static Estimate? EstimateQuantile<TSource>(
        this ParallelQuery<TSource> source,
        Func<TSource, double> valueSelector,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateQuantile(valueSelector, quantile, epsilon));

    /// <summary>Estimates a quantile of numbers, with a sketch for each partition.</summary>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static Estimate? EstimateQuantile(
        this ParallelQuery<double> source, double quantile, double epsilon = Defaults.QuantileEpsilon) =>
        source.EstimateQuantile(Itself<double>.Selector, quantile, epsilon);

    /// <summary>Estimates a quantile of the items' values, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static ValueTask<Estimate?> EstimateQuantileAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, double> valueSelector,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateQuantile(valueSelector, quantile, epsilon), cancellationToken);

    /// <summary>Estimates a quantile of numbers, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static ValueTask<Estimate?> EstimateQuantileAsync(
        this IAsyncEnumerable<double> source,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon,
        CancellationToken cancellationToken = default) =>
        source.EstimateQuantileAsync(Itself<double>.Selector, quantile, epsilon, cancellationToken);
}
