using Sketch.Linq.Measures;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Kept;

/// <summary>The merge of a sequence of sketches so far. It starts as a copy of the first, so that none of them changes.</summary>
internal sealed class MergedSketch<TSketch> : ISketch<MergedSketch<TSketch>>
    where TSketch : class, IMergeableSketch<TSketch>
{
    private TSketch? _total;

    /// <summary>For final operators only, as its result is no copy.</summary>
    public static Measure<TSketch, TSketch> Measure { get; } = new ItemMeasure<TSketch, MergedSketch<TSketch>, TSketch>(
        "MergeSketches",
        new FixedPlan<MergedSketch<TSketch>>(0, () => new()),
        static (merged, sketch) => merged.Add(sketch),
        static merged => merged._total ?? throw new InvalidOperationException(
            "There are no sketches to merge, so the result's seed and accuracy are unknown. Prepend an empty sketch to the sequence."));

    public void Merge(MergedSketch<TSketch> other) => _ = other._total is not null && Add(other._total);

    public void Clear() => _total = null;

    private bool Add(TSketch? sketch)
    {
        if (sketch is null)
        {
            throw new InvalidOperationException("One of the sketches to merge is null. Filter out the missing ones first.");
        }

        _total?.Merge(sketch);
        _total ??= sketch.Clone();
        return true;
    }
}
