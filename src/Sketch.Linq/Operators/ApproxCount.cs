namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the number of items that pass a predicate.</summary>
    /// <param name="options">The random seed and the algorithm.</param>
    /// <returns>The estimate with its bounds. At the defaults it is exact up to 54,049 items.</returns>
    /// <remarks>
    /// For a single total, <c>LongCount()</c> is exact and just as cheap. Use this operator to get a count as an <see cref="Estimate"/>,
    /// with the same windows, groups and checkpoints as the other estimates.
    /// </remarks>
    /// <example><code>Estimate errors = events.ApproxCount(e => e.Failed);</code></example>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static Estimate ApproxCount<TSource>(
        this IEnumerable<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options));

    /// <summary>Estimates the number of items.</summary>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static Estimate ApproxCount<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options));

    /// <summary>Estimates the number of items that pass a predicate, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static Estimate ApproxCount<TSource>(
        this ParallelQuery<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options));

    /// <summary>Estimates the number of items, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static Estimate ApproxCount<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options));

    /// <summary>Estimates the number of items that pass a predicate, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static ValueTask<Estimate> ApproxCountAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options), cancellationToken);

    /// <summary>Estimates the number of items, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static ValueTask<Estimate> ApproxCountAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options), cancellationToken);
}

public sealed partial class EstimateQuery<TSource, TResult>
{
    /// <summary>Estimates the number of items that pass a predicate, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public TResult ApproxCount(
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        Run(MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options));

    /// <summary>Estimates the number of items, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public TResult ApproxCount(
        double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null) =>
        Run(MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options));
}
