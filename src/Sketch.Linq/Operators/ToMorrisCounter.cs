using Sketch.Linq.Execution;
using Sketch.Linq.Statistics;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Counts the items that pass a predicate approximately.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="predicate">Says whether an item counts.</param>
    /// <param name="epsilon">The relative error, above 0 and below 1.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed.</param>
    /// <returns>A counter to add to, merge and store.</returns>
    /// <example><code>MorrisCounter errors = events.ToMorrisCounter(e => e.Failed);</code></example>
    /// <exception cref="ArgumentNullException">The source or the predicate is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range.</exception>
    public static MorrisCounter ToMorrisCounter<TSource>(
        this IEnumerable<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(predicate, epsilon, delta, options));

    /// <summary>Counts the items approximately.</summary>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static MorrisCounter ToMorrisCounter<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(epsilon, delta, options));

    /// <summary>Counts the items that pass a predicate approximately, with a sketch for each partition.</summary>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static MorrisCounter ToMorrisCounter<TSource>(
        this ParallelQuery<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(predicate, epsilon, delta, options));

    /// <summary>Counts the items approximately, with a sketch for each partition.</summary>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static MorrisCounter ToMorrisCounter<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(epsilon, delta, options));

    /// <summary>Counts the items that pass a predicate approximately, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static ValueTask<MorrisCounter> ToMorrisCounterAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToMorrisCounter(predicate, epsilon, delta, options), cancellationToken);

    /// <summary>Counts the items approximately, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static ValueTask<MorrisCounter> ToMorrisCounterAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToMorrisCounter(epsilon, delta, options), cancellationToken);
}
