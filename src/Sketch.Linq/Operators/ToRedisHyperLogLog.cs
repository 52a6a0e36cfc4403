namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Sketches the distinct keys as Redis's PFADD would.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item: text, bytes, or an integer of up to 64 bits.</param>
    /// <returns>A sketch whose bytes Redis can count and merge.</returns>
    /// <example><code>redis.StringSet("visitors:new", hits.ToRedisHyperLogLog(h => h.Ip).ToBytes());</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="NotSupportedException">Redis clients don't agree on the bytes of the key type.</exception>
    public static RedisHyperLogLog ToRedisHyperLogLog<TSource, TKey>(this IEnumerable<TSource> source, Func<TSource, TKey> keySelector) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog(keySelector));

    /// <summary>Sketches the distinct items as Redis's PFADD would.</summary>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static RedisHyperLogLog ToRedisHyperLogLog<TSource>(this IEnumerable<TSource> source) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog());

    /// <summary>Sketches the distinct keys as Redis's PFADD would, in a span.</summary>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static RedisHyperLogLog ToRedisHyperLogLog<TSource, TKey>(this ReadOnlySpan<TSource> source, Func<TSource, TKey> keySelector) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog(keySelector));

    /// <summary>Sketches the distinct items as Redis's PFADD would, in a span.</summary>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static RedisHyperLogLog ToRedisHyperLogLog<TSource>(this ReadOnlySpan<TSource> source) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog());

    /// <summary>Sketches the distinct keys as Redis's PFADD would, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static RedisHyperLogLog ToRedisHyperLogLog<TSource, TKey>(this ParallelQuery<TSource> source, Func<TSource, TKey> keySelector) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog(keySelector));

    /// <summary>Sketches the distinct items as Redis's PFADD would, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static RedisHyperLogLog ToRedisHyperLogLog<TSource>(this ParallelQuery<TSource> source) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog());

    /// <summary>Sketches the distinct keys as Redis's PFADD would, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static ValueTask<RedisHyperLogLog> ToRedisHyperLogLogAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source, Func<TSource, TKey> keySelector, CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog(keySelector), cancellationToken);

    /// <summary>Sketches the distinct items as Redis's PFADD would, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static ValueTask<RedisHyperLogLog> ToRedisHyperLogLogAsync<TSource>(
        this IAsyncEnumerable<TSource> source, CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog(), cancellationToken);
}
