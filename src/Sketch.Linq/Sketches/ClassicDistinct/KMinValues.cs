namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>
/// The first algorithm of Bar-Yossef, Jayram, Kumar, Sivakumar and Trevisan (2002). If v is the t-th least of the hashes from
/// 1 to M, then t·M / v estimates their number; with fewer than t, they are counted.
/// </summary>
internal sealed class KMinValues(KMinValuesPlan plan) : HashSink, IEstimating<KMinValues>
{
    private readonly LeastValues[] _copies =
        [.. Enumerable.Range(0, plan.Hashes.Count).Select(_ => new LeastValues(plan.Kept, ulong.MaxValue, []))];

    private readonly ulong[] _values = new ulong[plan.Hashes.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(ulong hash)
    {
        plan.Hashes.Evaluate(hash, 0, _values);
        for (int copy = 0; copy < _copies.Length; copy++)
        {
            _copies[copy].Offer(_values[copy]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        Unsafe.SkipInit(out HashBlock points);
        Unsafe.SkipInit(out HashBlock block);
        Span<ulong> values = ((Span<ulong>)block)[..hashes.Length];
        plan.Hashes.Reduce(hashes, points);
        for (int copy = 0; copy < _copies.Length; copy++)
        {
            plan.Hashes.EvaluateBlock(copy, points, values);
            _copies[copy].Offer(values);
        }
    }

    public override void Settle() => Array.ForEach(_copies, copy => copy.Settle());

    public Estimate Read()
    {
        // Every copy has as many values, because a·x + b is one-to-one.
        if (_copies[0].Count < plan.Kept)
        {
            return Estimate.Exact(_copies[0].Count);
        }

        Span<double> estimates = stackalloc double[_copies.Length];
        for (int copy = 0; copy < estimates.Length; copy++)
        {
            estimates[copy] = (double)plan.Kept * plan.Hashes.Prime / (_copies[copy].Largest + 1.0);
        }

        return plan.Accuracy.Around(Math.Max(plan.Kept, Copies.Median(estimates)));
    }

    public void Merge(KMinValues other)
    {
        for (int copy = 0; copy < _copies.Length; copy++)
        {
            _copies[copy].Merge(other._copies[copy]);
        }
    }

    public void Clear() => Array.ForEach(_copies, copy => copy.Reset(plan.Kept, ulong.MaxValue));
}
