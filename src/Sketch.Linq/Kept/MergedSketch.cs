namespace Sketch.Linq.Kept;

/// <summary>The measure behind <c>MergeSketches</c>. Its total starts as a copy of the first sketch, so that no input changes.</summary>
internal static class MergedSketch<TSketch>
    where TSketch : class, IMergeableSketch<TSketch>
{
    /// <summary>Use it only in operators that give one final result, because it returns the total itself and not a copy.</summary>
    public static Measure<TSketch, TSketch> Measure { get; } = new AggregateMeasure<TSketch, TSketch?, TSketch>(
        static () => null,
        static (ref total, sketch) => total = Merge(total, sketch),
        Merge,
        static total => total ?? throw new InvalidOperationException(
            "There are no sketches to merge, so the result's seed and accuracy are unknown. Prepend an empty sketch to the sequence."),
        static () => throw new NotSupportedException("The state of MergeSketches can't be stored."),
        new(MaxBytes: 0, MergeRefusal: null, Parallelism.OneThread));

    private static TSketch Merge(TSketch? total, TSketch? sketch)
    {
        if (sketch is null)
        {
            throw new InvalidOperationException("One of the sketches to merge is null. Filter out the missing ones first.");
        }

        total?.Merge(sketch);
        return total ?? sketch.Clone();
    }
}
