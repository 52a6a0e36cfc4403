namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Saves the state of a running or rolling query each time it has read a number of items, to resume after a restart.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">The type that the query's measures return.</typeparam>
    /// <param name="query">A query from <c>Running</c> or <c>Rolling</c>.</param>
    /// <param name="resumeFrom">
    /// The bytes of the last checkpoint, or null to start afresh. The source must start just after that checkpoint's last item.
    /// </param>
    /// <param name="save">
    /// Stores a checkpoint. It is called between two items, after the results so far have been delivered. It is also called when the query
    /// stops, before any unfinished window is emitted. If it throws, the query ends with that exception.
    /// </param>
    /// <param name="every">The number of items between checkpoints.</param>
    /// <returns>
    /// The query with checkpoints. Calling a measure on it throws <see cref="NotSupportedException"/> at once if that measure can't be
    /// stored, and <see cref="InvalidDataException"/> if the bytes are damaged or come from a different query.
    /// </returns>
    /// <example>
    /// <code>
    /// hits.Rolling(h => h.Time, days).Checkpoint(saved, c => Store(c.Bytes, c.Items), every: 100_000).EstimateDistinct(h => h.Ip)
    /// </code>
    /// </example>
    /// <exception cref="ArgumentNullException">The query or <paramref name="save"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="every"/> is less than one item or a millisecond.</exception>
    /// <exception cref="ArgumentException">
    /// The query is not from <c>Running</c> or <c>Rolling</c>, or already has checkpoints, or <paramref name="save"/> is async and the
    /// source is not.
    /// </exception>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Action<QueryCheckpoint<TSource>> save, long every) =>
        Checkpointed(query, resumeFrom, AsTask(save), isAsync: false, CheckEvery(every), time: null);

    /// <summary>Saves the state of a running or rolling query at intervals of time, to resume after a restart.</summary>
    /// <param name="every">
    /// The longest time that a change stays unsaved, by the query's clock. A query over an <c>IEnumerable</c> has no timer, so it can save
    /// only when an item arrives.
    /// </param>
    /// <inheritdoc cref="Checkpoint{TSource, TResult}(EstimateQuery{TSource, TResult}, byte[], Action{QueryCheckpoint{TSource}}, long)"/>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Action<QueryCheckpoint<TSource>> save, TimeSpan every) =>
        Checkpointed(query, resumeFrom, AsTask(save), isAsync: false, items: null, CheckEvery(every));

    /// <summary>
    /// Saves the state of an async query each time it has read a number of items, and awaits the save before reading more.
    /// </summary>
    /// <inheritdoc cref="Checkpoint{TSource, TResult}(EstimateQuery{TSource, TResult}, byte[], Action{QueryCheckpoint{TSource}}, long)"/>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Func<QueryCheckpoint<TSource>, Task> save, long every) =>
        Checkpointed(query, resumeFrom, save, isAsync: true, CheckEvery(every), time: null);

    /// <summary>Saves the state of an async query at intervals of time, and awaits each save before reading more.</summary>
    /// <inheritdoc cref="Checkpoint{TSource, TResult}(EstimateQuery{TSource, TResult}, byte[], Action{QueryCheckpoint{TSource}}, TimeSpan)"/>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Func<QueryCheckpoint<TSource>, Task> save, TimeSpan every) =>
        Checkpointed(query, resumeFrom, save, isAsync: true, items: null, CheckEvery(every));

    private static EstimateQuery<TSource, TResult> Checkpointed<TSource, TResult>(
        EstimateQuery<TSource, TResult> query,
        byte[]? resumeFrom,
        Func<QueryCheckpoint<TSource>, Task> save,
        bool isAsync,
        long? items,
        TimeSpan? time)
    {
        Pipeline<TSource> pipeline = EstimateQuery.PipelineOf(query);
        ArgumentNullException.ThrowIfNull(save);
        if (pipeline.Shape is null || pipeline.Checkpoints is not null)
        {
            throw new ArgumentException("Checkpoint goes after Running or Rolling, once.", nameof(query));
        }

        if (isAsync && typeof(TResult).GetGenericTypeDefinition() != typeof(IAsyncEnumerable<>))
        {
            throw new ArgumentException(
                "Only an IAsyncEnumerable can await save. Pass one that has finished when it returns.", nameof(save));
        }

        return query.With(pipeline with { Checkpoints = new((byte[]?)resumeFrom?.Clone(), save, items, time) });
    }

    private static Func<QueryCheckpoint<TSource>, Task> AsTask<TSource>(Action<QueryCheckpoint<TSource>> save)
    {
        ArgumentNullException.ThrowIfNull(save);
        return checkpoint =>
        {
            save(checkpoint);
            return Task.CompletedTask;
        };
    }

    private static long CheckEvery(long every) => every > 0
        ? every
        : throw new ArgumentOutOfRangeException(
            nameof(every), every, "every is the number of items between checkpoints, and must be 1 or more.");

    private static TimeSpan CheckEvery(TimeSpan every) => WindowSize.CheckClockStep(every, nameof(every));
}
