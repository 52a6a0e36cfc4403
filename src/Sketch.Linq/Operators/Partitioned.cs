using Sketch.Linq.Execution;
using Sketch.Linq.Passes;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Says that the items come from a partitioned log, in which each partition has its own time and its own offsets.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">What the query gives.</typeparam>
    /// <param name="query">A query from <c>Running</c> or <c>Rolling</c>, before or after <c>Checkpoint</c>.</param>
    /// <param name="partitionSelector">Gives an item's partition.</param>
    /// <param name="partitions">
    /// From 1 to 10,000 partitions that event time waits for, which are read at this call. Any other joins when it is first seen.
    /// </param>
    /// <param name="offsetSelector">
    /// Gives an item's place in its partition, or is null. Offsets rise, and may have gaps. An item at or before the last one
    /// counted is skipped, and checkpoints hold those offsets.
    /// </param>
    /// <returns>The same type of query.</returns>
    /// <remarks>
    /// Event time is the least of the partitions' own. One that is silent for <see cref="TimeWindows.IdleTimeout"/> is left out until
    /// it speaks. With no timeout it holds windows open, and past a million steps the query throws <see cref="InvalidOperationException"/>.
    /// </remarks>
    /// <example>
    /// <code>records.Rolling(r => r.Time, hours).Partitioned(r => r.Partition, [0, 1, 2], r => r.Offset).EstimateDistinct(r => r.Ip)</code>
    /// </example>
    /// <exception cref="ArgumentNullException">The query, the partitions or their selector is null.</exception>
    /// <exception cref="ArgumentException">
    /// The partitions are none, too many or repeated, or the query has only a final result or already has partitions.
    /// </exception>
    public static EstimateQuery<TSource, TResult> Partitioned<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query,
        Func<TSource, int> partitionSelector,
        IEnumerable<int> partitions,
        Func<TSource, long>? offsetSelector = null)
    {
        Pipeline<TSource> pipeline = EstimateQuery.Of(query);
        var partitioning = Partitioning<TSource>.Of(partitionSelector, partitions, offsetSelector);
        return pipeline is { Shape: not null, Partitioning: null }
            ? query.With(pipeline with { Partitioning = partitioning })
            : throw new ArgumentException("Partitioned goes after Running or Rolling, once.", nameof(query));
    }

    /// <summary>Hands over each item that is skipped, because its offset is not past the last one counted in its partition.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">What the query gives.</typeparam>
    /// <param name="query">A query from <c>Partitioned</c> with an offset selector.</param>
    /// <param name="handler">Runs as a selector does, before the next item is read, and an exception from it ends the pass.</param>
    /// <returns>The same type of query. The items are still not counted.</returns>
    /// <remarks>
    /// An item that is delivered twice is rightly skipped. But so are new items that share an offset, and those of a topic that was
    /// recreated. A consumer that seeks to just after its checkpoint should skip none, so the handler is the place to raise an alarm.
    /// </remarks>
    /// <example>
    /// <code>records.Running().Partitioned(r => r.Partition, [0, 1], r => r.Offset).OnSkipped(Warn).EstimateDistinct(r => r.Ip)</code>
    /// </example>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The query has no offsets.</exception>
    public static EstimateQuery<TSource, TResult> OnSkipped<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, Action<TSource> handler)
    {
        Pipeline<TSource> pipeline = EstimateQuery.Of(query);
        ArgumentNullException.ThrowIfNull(handler);
        return pipeline.Partitioning is { OffsetOf: not null } partitioning
            ? query.With(pipeline with { Partitioning = partitioning with { OnSkipped = partitioning.OnSkipped + handler } })
            : throw new ArgumentException(
                "Only a query with offsets skips items. Call OnSkipped after a Partitioned that takes an offsetSelector.", nameof(query));
    }

    /// <summary>Hands over each item that is in no window, because it is late or early.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">What the query gives.</typeparam>
    /// <param name="query">A query from <c>Rolling</c> with a timestamp selector.</param>
    /// <param name="handler">
    /// Runs as a selector does, before the next item is read, and an exception from it ends the pass. After a crash, it gets the items
    /// since the last checkpoint again.
    /// </param>
    /// <returns>The same type of query. The items still count in <c>LateItems</c> and <c>EarlyItems</c>.</returns>
    /// <example><code>hits.Rolling(h => h.Time, days).OnLate(deadLetters.Add).EstimateDistinct(h => h.UserId)</code></example>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The query's windows are not by event time.</exception>
    public static EstimateQuery<TSource, TResult> OnLate<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, Action<TSource> handler)
    {
        Pipeline<TSource> pipeline = EstimateQuery.Of(query);
        ArgumentNullException.ThrowIfNull(handler);
        return query.With(pipeline with
        {
            Shape = pipeline.Shape?.OnLate(handler) ?? throw new ArgumentException(
                "Only windows by event time have late items. Call OnLate after a Rolling that takes a timestamp selector.", nameof(query)),
        });
    }
}
