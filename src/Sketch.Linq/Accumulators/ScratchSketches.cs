using Sketch.Linq.Sketches;

namespace Sketch.Linq.Accumulators;

/// <summary>Empty sketches, lent for the length of a read to states that have none. Any thread may borrow.</summary>
internal sealed class ScratchSketches<TSketch>(ISketchPlan<TSketch> plan)
    where TSketch : class, ISketch<TSketch>
{
    // There are several sizes, as clearing a sketch takes as long as the most that it has held.
    private readonly TSketch?[] _shelves = new TSketch?[3];

    public Loan Borrow(int keys)
    {
        ref TSketch? shelf = ref _shelves[keys <= KeyBuffer.Few ? 0 : keys <= 256 ? 1 : 2];
        return new(Interlocked.Exchange(ref shelf, null) ?? plan.Create(), ref shelf);
    }

    public readonly ref struct Loan(TSketch sketch, ref TSketch? shelf)
    {
        private readonly ref TSketch? _shelf = ref shelf;

        public TSketch Sketch => sketch;

        public void Dispose()
        {
            sketch.Clear();
            Volatile.Write(ref _shelf, sketch);
        }
    }
}
