namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Finds the keys that occur most often.</summary>
    /// <param name="count">The number of keys to report, from 1 to 1,000,000.</param>
    /// <param name="epsilon">The most that a count can be off, as a share of all items. It is 0.000001 or more.</param>
    /// <param name="options">The random seed, and the encoder that says which keys are equal.</param>
    /// <returns>
    /// The keys, most frequent first, with bounds that always contain the true count. The list is shorter than <paramref name="count"/>
    /// only if the source has fewer keys.
    /// </returns>
    /// <remarks>
    /// A key that is left out occurred at most epsilon × items more often than the last one reported. At the default
    /// epsilon, counts are exact up to 2,000 distinct keys. Keys that are byte or char buffers are copied.
    /// </remarks>
    /// <example><code>foreach (var (path, views) in hits.EstimateTopKeys(h => h.Path, 10)) { }</code></example>
    /// <exception cref="ArgumentOutOfRangeException">The count or epsilon is out of range.</exception>
    /// <exception cref="ArgumentException">The options set <c>Algorithm</c>, but this operator has only one.</exception>
    /// <exception cref="InvalidOperationException">A mutable key in the result was changed after the selector returned it.</exception>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static IReadOnlyList<KeyEstimate<TKey>> EstimateTopKeys<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, count, epsilon, options));

    /// <summary>Finds the items that occur most often.</summary>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IReadOnlyList<KeyEstimate<TSource>> EstimateTopKeys<TSource>(
        this IEnumerable<TSource> source,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(count, epsilon, options));

    /// <summary>Finds the keys that occur most often, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static ValueTask<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeysAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, count, epsilon, options), cancellationToken);

    /// <summary>Finds the items that occur most often, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static ValueTask<IReadOnlyList<KeyEstimate<TSource>>> EstimateTopKeysAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateTopKeys(count, epsilon, options), cancellationToken);

    /// <summary>Finds the keys with the most weight.</summary>
    /// <param name="weightSelector">Gives what an item adds to its key, which is 0 or more. A negative weight throws.</param>
    /// <param name="epsilon">The most that a key's weight can be off, as a share of the total weight. It is 0.000001 or more.</param>
    /// <example><code>var talkers = hits.EstimateTopKeys(h => h.Ip, h => h.Bytes, count: 10);</code></example>
    /// <exception cref="OverflowException">The weights add up to more than <see cref="long.MaxValue"/>.</exception>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IReadOnlyList<KeyEstimate<TKey>> EstimateTopKeys<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));

    // Only the weighted operator has a ParallelQuery overload. Unweighted calls on a ParallelQuery bind to the IEnumerable overload, and
    // adding one for them would silently move their selectors from one thread to several.
    /// <summary>Finds the keys with the most weight, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static IReadOnlyList<KeyEstimate<TKey>> EstimateTopKeys<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));

    /// <summary>Finds the keys with the most weight, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static ValueTask<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeysAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options), cancellationToken);
}
