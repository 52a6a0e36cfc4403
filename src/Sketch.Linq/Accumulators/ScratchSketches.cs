namespace Sketch.Linq.Accumulators;

/// <summary>Lends empty sketches to accumulators that have only buffered keys, for the length of a read. It is thread-safe.</summary>
internal sealed class ScratchSketches<TSketch>(ISketchPlan<TSketch> plan)
    where TSketch : class, ISketch<TSketch>
{
    // One spare sketch for each of three sizes, because clearing a sketch takes time in proportion to the most that it ever held.
    private readonly TSketch?[] _shelves = new TSketch?[3];

    public Loan Borrow(int keys)
    {
        ref TSketch? shelf = ref _shelves[keys <= KeyBuffer.Few ? 0 : keys <= 256 ? 1 : 2];
        return new(Interlocked.Exchange(ref shelf, null) ?? plan.Create(), ref shelf);
    }

    /// <summary>A borrowed sketch. Disposal clears the sketch and gives it back.</summary>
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
