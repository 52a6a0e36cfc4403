using Sketch.Linq.Calendars;
using Sketch.Linq.Execution;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Saves the state of a running or rolling query after every so many items, and resumes it after a restart.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TResult">What the query gives.</typeparam>
    /// <param name="query">A query from <c>Running</c> or <c>Rolling</c>.</param>
    /// <param name="resumeFrom">
    /// The bytes of the last checkpoint, or null to start afresh. The source must go on after its last item.
    /// </param>
    /// <param name="save">
    /// Stores a checkpoint. It runs between items, once their results were delivered, and when the pass stops, before any unfinished
    /// window is flushed. An exception from it ends the pass.
    /// </param>
    /// <param name="every">The number of items between checkpoints.</param>
    /// <returns>
    /// The same type of query. Its measures throw <see cref="NotSupportedException"/> at the call if they can't be stored, and
    /// <see cref="InvalidDataException"/> if the bytes are damaged or another query's.
    /// </returns>
    /// <example>
    /// <code>
    /// hits.Rolling(h => h.Time, days).Checkpoint(saved, c => Store(c.Bytes, c.Items), every: 100_000).EstimateDistinct(h => h.Ip)
    /// </code>
    /// </example>
    /// <exception cref="ArgumentNullException">The query or <paramref name="save"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="every"/> is less than one item or a millisecond.</exception>
    /// <exception cref="ArgumentException">
    /// The query has only a final result or already has checkpoints, or <paramref name="save"/> is async and the source is not.
    /// </exception>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Action<QueryCheckpoint<TSource>> save, long every) =>
        Checkpointed(query, resumeFrom, AsTask(save), isAsync: false, CheckEvery(every), time: null);

    /// <summary>Saves the state of a running or rolling query by the clock, and resumes it after a restart.</summary>
    /// <param name="every">
    /// The longest that a change goes unsaved, by the query's clock. An <c>IEnumerable</c> is saved only as items come.
    /// </param>
    /// <inheritdoc cref="Checkpoint{TSource, TResult}(EstimateQuery{TSource, TResult}, byte[], Action{QueryCheckpoint{TSource}}, long)"/>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Action<QueryCheckpoint<TSource>> save, TimeSpan every) =>
        Checkpointed(query, resumeFrom, AsTask(save), isAsync: false, items: null, CheckEvery(every));

    /// <summary>Saves the state of an async query after every so many items, and awaits each save before it reads on.</summary>
    /// <inheritdoc cref="Checkpoint{TSource, TResult}(EstimateQuery{TSource, TResult}, byte[], Action{QueryCheckpoint{TSource}}, long)"/>
    public static EstimateQuery<TSource, TResult> Checkpoint<TSource, TResult>(
        this EstimateQuery<TSource, TResult> query, byte[]? resumeFrom, Func<QueryCheckpoint<TSource>, Task> save, long every) =>
        Checkpointed(query, resumeFrom, save, isAsync: true, CheckEvery(every), time: null);

    /// <summary>Saves the state of an async query by the clock, and awaits each save before it reads on.</summary>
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
        Pipeline<TSource> pipeline = EstimateQuery.Of(query);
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

    private static TimeSpan CheckEvery(TimeSpan every)
    {
        WindowSize.CheckClockStep(every, nameof(every));
        return every;
    }
}
