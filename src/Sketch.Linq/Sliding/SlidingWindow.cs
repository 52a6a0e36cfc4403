using Sketch.Linq.Accumulators;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Sliding;

/// <summary>The closed steps of a sliding window of one measure. Only steps with items come in, in rising order.</summary>
internal abstract class SlidingWindow<TSource, TValue> : StoredParts
{
    /// <summary>Copies in a step's accumulator, which stays the caller's.</summary>
    public abstract void Push(long step, Accumulator<TSource, TValue> pane);

    public abstract void DropBefore(long step);

    public abstract TValue Read();

    /// <summary>Merges the steps from one on into an accumulator, and changes no later result.</summary>
    public abstract void CopyTo(Accumulator<TSource, TValue> total, long firstStep);
}
