namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>
    /// Declares that the items come from a partitioned log, such as a Kafka topic, so that the query tracks the time and the offset of each
    /// partition separately.
    /// </summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">The type that the query's measures return.</typeparam>
    /// <param name="query">A query from <c>Running</c> or <c>Rolling</c>, before or after <c>Checkpoint</c>.</param>
    /// <param name="partitionSelector">Gives an item's partition.</param>
    /// <param name="partitions">
    /// The partitions that a window waits for before it closes: from 1 to 10,000, copied during this call. A partition that is not listed
    /// is added when its first item arrives.
    /// </param>
    /// <param name="offsetSelector">
    /// Gives an item's offset in its partition, or is null if there are no offsets. Offsets must rise, and may have gaps. An item is
    /// skipped unless its offset is past the last one counted in its partition. Checkpoints store those last offsets.
    /// </param>
    /// <returns>The query with partitions.</returns>
    /// <remarks>
    /// Windows close by the time of the partition that is furthest behind. A partition with no items for
    /// <see cref="TimeWindows.IdleTimeout"/> is not waited for until its next item. With no timeout, a silent partition keeps windows open,
    /// and the query throws <see cref="InvalidOperationException"/> once more than a million steps are open.
    /// </remarks>
    /// <example>
    /// <code>records.Rolling(r => r.Time, hours).Partitioned(r => r.Partition, [0, 1, 2], r => r.Offset).EstimateDistinct(r => r.Ip)</code>
    /// </example>
    /// <exception cref="ArgumentNullException">The query, the partitions or their selector is null.</exception>
    /// <exception cref="ArgumentException">
    /// The list of partitions is empty, too long or has duplicates. Or the query is not from <c>Running</c> or <c>Rolling</c>, or already
    /// has partitions.
    /// </exception>
    public static EstimateQuery<TSource, TResult> Partitioned<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query,
        Func<TSource, int> partitionSelector,
        IEnumerable<int> partitions,
        Func<TSource, long>? offsetSelector = null)
    {
        Pipeline<TSource> pipeline = EstimateQuery.PipelineOf(query);
        var partitioning = Partitioning<TSource>.Of(partitionSelector, partitions, offsetSelector);
        return pipeline is { Shape: not null, Partitioning: null }
            ? query.With(pipeline with { Partitioning = partitioning })
            : throw new ArgumentException("Partitioned goes after Running or Rolling, once.", nameof(query));
    }

    /// <summary>
    /// Calls a handler for each item that is skipped, because its offset is not past the last one counted in its partition.
    /// </summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">The type that the query's measures return.</typeparam>
    /// <param name="query">A query from <c>Partitioned</c> with an offset selector.</param>
    /// <param name="handler">Receives the item before the next one is read. If it throws, the query ends with that exception.</param>
    /// <returns>The query with the handler. Skipped items are still not counted.</returns>
    /// <remarks>
    /// Skipping is meant for items that are delivered twice. But it also drops new items that share an offset, and the items of a topic
    /// that was recreated with its offsets reset. A consumer that seeks to just after its checkpoint should skip none, so the handler is
    /// the place to raise an alarm.
    /// </remarks>
    /// <example>
    /// <code>records.Running().Partitioned(r => r.Partition, [0, 1], r => r.Offset).OnSkipped(Warn).EstimateDistinct(r => r.Ip)</code>
    /// </example>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The query has no offsets.</exception>
    public static EstimateQuery<TSource, TResult> OnSkipped<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, Action<TSource> handler)
    {
        Pipeline<TSource> pipeline = EstimateQuery.PipelineOf(query);
        ArgumentNullException.ThrowIfNull(handler);
        return pipeline.Partitioning is { OffsetOf: not null } partitioning
            ? query.With(pipeline with { Partitioning = partitioning with { OnSkipped = partitioning.OnSkipped + handler } })
            : throw new ArgumentException(
                "Only a query with offsets skips items. Call OnSkipped after a Partitioned that takes an offsetSelector.", nameof(query));
    }

    /// <summary>Calls a handler for each item that is counted in no window, because its timestamp is too old or too far ahead.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">The type that the query's measures return.</typeparam>
    /// <param name="query">A query from <c>Rolling</c> with a timestamp selector.</param>
    /// <param name="handler">
    /// Receives the item before the next one is read. If it throws, the query ends with that exception. After a crash, the handler receives
    /// the late items since the last checkpoint again.
    /// </param>
    /// <returns>The query with the handler. The items still count in <c>LateItems</c> and <c>EarlyItems</c>.</returns>
    /// <example><code>hits.Rolling(h => h.Time, days).OnLate(deadLetters.Add).EstimateDistinct(h => h.UserId)</code></example>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The query has no timestamp selector.</exception>
    public static EstimateQuery<TSource, TResult> OnLate<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, Action<TSource> handler)
    {
        Pipeline<TSource> pipeline = EstimateQuery.PipelineOf(query);
        ArgumentNullException.ThrowIfNull(handler);
        return query.With(pipeline with
        {
            Shape = pipeline.Shape?.OnLate(handler) ?? throw new ArgumentException(
                "Only windows by event time have late items. Call OnLate after a Rolling that takes a timestamp selector.", nameof(query)),
        });
    }
}
