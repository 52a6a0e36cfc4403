namespace Sketch.Linq.Sliding;

/// <summary>
/// Keeps the state of one part of a measure up to date as steps enter and leave a window. A step costs time and memory in proportion to
/// its own items, and not to the window's. A slider either subtracts the steps that leave, or notes when it last saw each key.
/// </summary>
/// <typeparam name="TState">The state of one step, or of several together: usually a sketch.</typeparam>
internal abstract class Slider<TState>
{
    /// <summary>Takes a closed step, which is later than all before it. The caller keeps the state, and may reuse it.</summary>
    public abstract void Push(long step, TState state);

    public abstract void DropBefore(long step);

    /// <summary>Adds the steps from one on to a state of the caller's.</summary>
    public abstract void CopyTo(TState total, long firstStep);

    public abstract void Write(StateWriter writer);

    /// <summary>Fills a new slider from what <see cref="Write"/> stored.</summary>
    public abstract void Load(ref StateReader reader);
}

/// <summary>A slider that can show its whole window as one state.</summary>
internal interface IHasTotal<out TState>
{
    /// <summary>The state of the whole window. The caller must not change it, or keep it past the slider's next change.</summary>
    TState Total { get; }
}

/// <summary>A slider that can take a step as the plain hashes of its items, so that a small step never needs a sketch.</summary>
internal interface ITakesHashes
{
    void Push(long step, ReadOnlySpan<ulong> hashes);
}
