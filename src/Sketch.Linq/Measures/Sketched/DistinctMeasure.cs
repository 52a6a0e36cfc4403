using Sketch.Linq.Accumulators;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>A measure of the default distinct sketch. That sketch ignores repeated keys, which allows a cheaper sliding window.</summary>
internal sealed class DistinctMeasure<TSource, TKey, TValue>(
    string name, Func<TSource, TKey> keySelector, KeyHasher<TKey> hasher, DistinctPlan plan, Func<DistinctCounter, TValue> read)
    : KeyMeasure<TSource, TKey, DistinctCounter, TValue>(name, keySelector, hasher, plan, read, Codecs.Of(plan))
{
    /// <summary>Makes the result from an exact count of keys. It is null if the result needs the sketch itself.</summary>
    public Func<int, TValue>? OfCount { get; init; }

    /// <summary>How many hashes can be sketched afresh in about the time that merging a window's sketches takes.</summary>
    public int MostRecent => 2 << plan.Precision;

    /// <summary>Gives the result for hashes that are known to have no duplicates.</summary>
    public TValue ReadDifferent(ReadOnlySpan<ulong> hashes)
    {
        if (OfCount is not null && hashes.Length <= plan.ExactLimit)
        {
            return OfCount(hashes.Length);
        }

        using ScratchSketches<DistinctCounter>.Loan scratch = Scratch.Borrow(hashes.Length);
        scratch.Sketch.AddDifferent(hashes);
        return Read(scratch.Sketch);
    }

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => new DistinctWindow<TSource, TKey, TValue>(this);
}
