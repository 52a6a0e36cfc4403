namespace Sketch.Linq.Sliding;

/// <summary>The closed steps of a sliding window of one measure. Steps are pushed in rising order, and empty ones are skipped.</summary>
internal abstract class SlidingWindow<TSource, TValue> : IHasParts
{
    /// <summary>Adds a closed step. The window copies the accumulator, so the caller may reuse it.</summary>
    public abstract void Push(long step, Accumulator<TSource, TValue> state);

    public abstract void DropBefore(long step);

    public abstract TValue Read();

    /// <summary>Merges the steps from <paramref name="firstStep"/> on into an accumulator, without affecting any later result.</summary>
    public abstract void CopyTo(Accumulator<TSource, TValue> total, long firstStep);

    public abstract void ListParts(List<IPart> parts);

    public virtual void Write(StateWriter writer) => writer.Parts(this);

    public virtual void Load(ref StateReader reader) => reader.Parts(this);
}

/// <summary>The sliding window of a measure that is stored as one part.</summary>
internal abstract class PartWindow<TSource, TValue> : SlidingWindow<TSource, TValue>, IPart
{
    public sealed override void ListParts(List<IPart> parts) => parts.Add(this);

    public abstract void WritePart(StateWriter writer);

    public abstract void LoadPart(ref StateReader reader);
}
