namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Counts the items that pass a predicate approximately.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="predicate">Says whether an item counts.</param>
    /// <param name="epsilon">The relative error (0.01 is 1%), above 0 and below 1.</param>
    /// <param name="delta">The probability that the error exceeds epsilon, above 0 and below 1.</param>
    /// <param name="options">The random seed.</param>
    /// <returns>A counter to add to, merge and store.</returns>
    /// <example><code>MorrisCounter errors = events.ToMorrisCounter(e => e.Failed);</code></example>
    /// <exception cref="ArgumentNullException">The source or the predicate is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">Epsilon or delta is out of range.</exception>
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

    /// <summary>Counts the items that pass a predicate approximately, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static MorrisCounter ToMorrisCounter<TSource>(
        this ParallelQuery<TSource> source,
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(predicate, epsilon, delta, options));

    /// <summary>Counts the items approximately, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static MorrisCounter ToMorrisCounter<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToMorrisCounter(epsilon, delta, options));

    /// <summary>Counts the items that pass a predicate approximately, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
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
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public static ValueTask<MorrisCounter> ToMorrisCounterAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToMorrisCounter(epsilon, delta, options), cancellationToken);
}
