namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Tests whether the distinct keys outnumber a threshold.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read only until the answer is true, and so may be endless.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="threshold">The number of distinct keys, which is 0 or more. Up to 1,024 the answer is exact.</param>
    /// <param name="delta">The chance of a wrong answer, above 0 and below 1.</param>
    /// <param name="options">The random seed, and the encoder that says which keys are equal.</param>
    /// <returns>
    /// True if the distinct keys are at least twice the threshold, and false if they are at most half of it. In between, the answer may be
    /// either.
    /// </returns>
    /// <remarks>
    /// The answer is never true unless the source has more items than the threshold. For a finer answer, use <c>EstimateDistinct</c>.
    /// </remarks>
    /// <example><code>bool tooManyToGroup = hits.HasMoreDistinctThan(h => h.Ip, 1_000_000);</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The threshold or delta is out of range.</exception>
    /// <exception cref="ArgumentException">The options set <c>Algorithm</c>, but this operator has only one.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public static bool HasMoreDistinctThan<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        long threshold,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.HasMoreDistinctThan(keySelector, threshold, delta, options));

    /// <summary>Tests whether the distinct items outnumber a threshold.</summary>
    /// <inheritdoc cref="HasMoreDistinctThan{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, long, double, SketchOptions{TKey})"/>
    public static bool HasMoreDistinctThan<TSource>(
        this IEnumerable<TSource> source,
        long threshold,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        source.HasMoreDistinctThan(item => item, threshold, delta, options);

    /// <summary>Tests whether the distinct keys outnumber a threshold, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="HasMoreDistinctThan{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, long, double, SketchOptions{TKey})"/>
    public static ValueTask<bool> HasMoreDistinctThanAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        long threshold,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.HasMoreDistinctThan(keySelector, threshold, delta, options), cancellationToken);

    /// <summary>Tests whether the distinct items outnumber a threshold, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="HasMoreDistinctThan{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, long, double, SketchOptions{TKey})"/>
    public static ValueTask<bool> HasMoreDistinctThanAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        long threshold,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        source.HasMoreDistinctThanAsync(item => item, threshold, delta, options, cancellationToken);
}
