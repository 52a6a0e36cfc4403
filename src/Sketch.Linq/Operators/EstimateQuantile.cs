namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the value that a given share of the items are at or below, such as the median or the 95th percentile.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="valueSelector">Gives an item's value, which may be negative or 0. NaN or an infinity throws.</param>
    /// <param name="quantile">The share, such as 0.95 for the 95th percentile. 0 and 1 give the exact minimum and maximum.</param>
    /// <param name="epsilon">The greatest relative distance of a bound from the true value. It must be 0.00025 or more.</param>
    /// <returns>
    /// The estimate, or null for no items. Its bounds always contain the value at position ⌈quantile × n⌉ of the n sorted values.
    /// </returns>
    /// <remarks>The result is identical whatever the order of the items, and however partial results were merged.</remarks>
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

    /// <summary>Estimates a quantile of the items' values, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static Estimate? EstimateQuantile<TSource>(
        this ParallelQuery<TSource> source,
        Func<TSource, double> valueSelector,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateQuantile(valueSelector, quantile, epsilon));

    /// <summary>Estimates a quantile of numbers, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static Estimate? EstimateQuantile(
        this ParallelQuery<double> source, double quantile, double epsilon = Defaults.QuantileEpsilon) =>
        source.EstimateQuantile(Itself<double>.Selector, quantile, epsilon);

    /// <summary>Estimates a quantile of the items' values, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static ValueTask<Estimate?> EstimateQuantileAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, double> valueSelector,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateQuantile(valueSelector, quantile, epsilon), cancellationToken);

    /// <summary>Estimates a quantile of numbers, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static ValueTask<Estimate?> EstimateQuantileAsync(
        this IAsyncEnumerable<double> source,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon,
        CancellationToken cancellationToken = default) =>
        source.EstimateQuantileAsync(Itself<double>.Selector, quantile, epsilon, cancellationToken);
}
