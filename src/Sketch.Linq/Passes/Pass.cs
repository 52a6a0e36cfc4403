namespace Sketch.Linq.Passes;

/// <summary>
/// One run of a <c>Running</c> or <c>Rolling</c> query. A pass decides which step each item belongs to, and when a result is due. It
/// knows no kind of source, owns no timer and saves nothing.
/// </summary>
/// <remarks>
/// A driver calls <see cref="Advance"/> or <see cref="Add"/>, and after either takes results until there are none. A result is computed
/// only as it is taken, so the state between any two calls is one that <see cref="Write"/> can store.
/// </remarks>
internal abstract class Pass<TSource, TValue>
{
    /// <summary>The elapsed time at which the pass needs <see cref="Advance"/>, even if no item comes.</summary>
    public TimeSpan Due { get; protected set; } = Clock.Never;

    /// <summary>The partitions, if the query has called <c>Partitioned</c>.</summary>
    public virtual PartitionTable<TSource>? Partitions => null;

    /// <summary>Starts the run. A pass that resumes has been through <see cref="Load"/> by then.</summary>
    public virtual void Begin(Clock clock)
    {
    }

    /// <summary>Tells the pass the time.</summary>
    /// <param name="now">The time, which may be a little stale unless <see cref="Due"/> is near.</param>
    /// <param name="isIdle">True if a timer fired, and false if an item or the end of the source arrived.</param>
    public virtual void Advance(Moment now, bool isIdle)
    {
    }

    /// <returns>Whether results may be waiting.</returns>
    public abstract bool Add(TSource item);

    public abstract bool TryTake(out Emission<TValue> result);

    /// <summary>
    /// Takes back the result that was just taken, because the consumer stopped while it had it. A pass that is resumed from this state
    /// gives that result again. This pass gives no more results.
    /// </summary>
    public abstract void Untake();

    /// <summary>Says that we have kept the source waiting until now, so that this time doesn't count as its silence.</summary>
    public virtual void NoteHeldBack()
    {
    }

    /// <summary>Marks the end of the source. The unfinished results can then be taken.</summary>
    public abstract void Complete();

    public abstract void Write(StateWriter writer);

    /// <summary>Fills a new pass from what <see cref="Write"/> stored.</summary>
    public abstract void Load(ref StateReader reader);
}
