namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>
    /// Estimates all the items so far, each time that <paramref name="every"/> more have been read. Any items left over at the end give one
    /// more estimate.
    /// </summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="every">The number of items between estimates.</param>
    /// <returns>A query whose measures give a deferred sequence of estimates. An empty source gives none.</returns>
    /// <example><code>hits.Running(every: 1000).EstimateDistinct(h => h.Ip)</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="every"/> is less than 1.</exception>
    public static EstimateQuery<TSource, IEnumerable<Estimate>> Running<TSource>(this IEnumerable<TSource> source, long every = 1) =>
        Enumerated<TSource>(new(source, CountedShape<TSource>.Running(every)));

    /// <inheritdoc cref="Running{TSource}(IEnumerable{TSource}, long)"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<Estimate>> Running<TSource>(
        this IAsyncEnumerable<TSource> source, long every = 1) =>
        Awaited<TSource>(new(source, CountedShape<TSource>.Running(every)));

    /// <summary>Estimates everything so far, at each period of a clock and once more when the source ends.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="period">The time between estimates, from the start of the pass. It is a millisecond or more.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>A query whose measures give a deferred sequence of estimates, which goes on while the source is idle.</returns>
    /// <example><code>events.Running(TimeSpan.FromSeconds(1)).EstimateDistinct(e => e.User)</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="period"/> is less than a millisecond.</exception>
    public static EstimateQuery<TSource, IAsyncEnumerable<Estimate>> Running<TSource>(
        this IAsyncEnumerable<TSource> source, TimeSpan period, TimeProvider? timeProvider = null) =>
        Awaited<TSource>(new(source, CountedShape<TSource>.Running(period), timeProvider));

    private static EstimateQuery<TSource, IEnumerable<Estimate>> Enumerated<TSource>(Pipeline<TSource> pipeline) =>
        new(pipeline, static (query, measure) => SequenceDriver.Run(query, measure, static (in result) => result.Value));

    private static EstimateQuery<TSource, IAsyncEnumerable<Estimate>> Awaited<TSource>(Pipeline<TSource> pipeline) =>
        new(pipeline, static (query, measure) => AsyncDriver.Run(query, measure, static (in result) => result.Value));
}
