using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>
/// One run of a shape over a source. It knows no kind of source and owns no timer. A driver tells it the time if the query is
/// timed, gives it an item, and after either takes all the results that wait. They are worked out as they are taken, so the state
/// between any two calls is one that can be stored.
/// </summary>
internal abstract class Pass<TSource, TValue>
{
    /// <summary>When it next needs to be told the time, even if no item comes.</summary>
    public TimeSpan Due { get; protected set; } = TimeSpan.MaxValue;

    /// <summary>Its partitions, if the query has them.</summary>
    public virtual PartitionTable<TSource>? Partitions => null;

    /// <summary>Starts the run, after <see cref="Load"/> if it is resumed.</summary>
    public virtual void Begin(Clock clock)
    {
    }

    /// <summary>Tells it the time.</summary>
    /// <param name="now">The time, which may be a little stale unless <see cref="Due"/> is near.</param>
    /// <param name="isIdle">Whether a timer fired, rather than an item or the end arrived.</param>
    public virtual void Advance(Moment now, bool isIdle)
    {
    }

    /// <returns>Whether results or a checkpoint may be waiting.</returns>
    public abstract bool Add(TSource item);

    public abstract bool TryTake(out Emission<TValue> result);

    /// <summary>Takes back the result that was just taken, as its consumer may have failed on it. No result may follow.</summary>
    public abstract void Untake();

    /// <summary>Says that the source was kept waiting until now, and so was not idle.</summary>
    public virtual void NoteHeldBack()
    {
    }

    /// <summary>Marks the end of the source, after which the unfinished results wait.</summary>
    public abstract void Complete();

    /// <summary>Saves a checkpoint, if the query has them and one is due. Only an async query's task can be pending.</summary>
    public virtual Task SaveAsync() => Task.CompletedTask;

    /// <summary>Saves the last checkpoint, if the query has them.</summary>
    /// <param name="isResultHeld">Whether the consumer stopped at a result, which the resumed query then gives again.</param>
    /// <param name="uncounted">The item, if any, that was taken from the source and is waiting for the results before it.</param>
    public virtual Task StopAsync(bool isResultHeld, TSource[] uncounted) => Task.CompletedTask;

    /// <summary><see cref="SaveAsync"/>, where that never waits.</summary>
    public void Save() => SaveAsync().GetAwaiter().GetResult();

    /// <summary><see cref="StopAsync"/>, where that never waits.</summary>
    public void Stop(bool isResultHeld, TSource[] uncounted) => StopAsync(isResultHeld, uncounted).GetAwaiter().GetResult();

    public abstract void Write(ByteWriter writer);

    /// <summary>Makes a new pass the one that <see cref="Write"/> stored.</summary>
    public abstract void Load(ref ByteReader reader);
}
