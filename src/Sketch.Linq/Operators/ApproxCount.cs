using Sketch.Linq.Execution;
using Sketch.Linq.Statistics;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the number of items that pass a predicate.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="predicate">Says whether an item counts.</param>
    /// <param name="epsilon">The relative error, above 0 and below 1.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed and the algorithm.</param>
    /// <returns>The estimate with its bounds. At the defaults it is exact up to 54,049 items.</returns>
    /// <remarks>
    /// For one total, <c>LongCount()</c> is exact and as cheap. This is the count that goes with the other measures and shapes.
    /// </remarks>
    /// <example><code>Estimate errors = events.ApproxCount(e => e.Failed);</code></example>
    /// <exception cref="ArgumentNullException">The source or the predicate is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range.</exception>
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

    /// <summary>Estimates the number of items that pass a predicate, with a sketch for each partition.</summary>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static Estimate ApproxCount<TSource>(
        this ParallelQuery<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options));

    /// <summary>Estimates the number of items, with a sketch for each partition.</summary>
    /// <inheritdoc cref="ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static Estimate ApproxCount<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options));

    /// <summary>Estimates the number of items that pass a predicate, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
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
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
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
    /// <summary>Estimates the number of items that pass a predicate, in this shape.</summary>
    /// <returns>The estimates, in the form that the shape gives.</returns>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public TResult ApproxCount(
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        Run(MeasureBuilder<TSource>.All.ApproxCount(predicate, epsilon, delta, options));

    /// <summary>Estimates the number of items, in this shape.</summary>
    /// <returns>The estimates, in the form that the shape gives.</returns>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public TResult ApproxCount(
        double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null) =>
        Run(MeasureBuilder<TSource>.All.ApproxCount(epsilon, delta, options));
}
