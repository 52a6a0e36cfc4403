using Sketch.Linq.Accumulators;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Sliding;

/// <summary>The closed steps of a sliding window of one measure. Only steps with items come in, in rising order.</summary>
internal abstract class SlidingWindow<TSource, TValue> : IHasParts
{
    /// <summary>Copies in a step's accumulator, which stays the caller's.</summary>
    public abstract void Push(long step, Accumulator<TSource, TValue> state);

    public abstract void DropBefore(long step);

    public abstract TValue Read();

    /// <summary>Merges the steps from one on into an accumulator, and changes no later result.</summary>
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
