namespace Sketch.Linq.Sketches.NetDistinct;

/// <summary>
/// Counts the keys whose weights don't sum to 0: exactly up to the plan's limit, and in a <see cref="CellGrid"/> beyond it.
/// </summary>
internal sealed class NetDistinctCounter(NetDistinctPlan plan) : WeightedCounter<CellGrid>, IEstimating<NetDistinctCounter>
{
    public NetDistinctCounter(NetDistinctPlan plan, CellGrid dense)
        : this(plan) => Dense = dense;

    public override int ExactLimit => plan.ExactLimit;

    // Keys that are present leave every cell at 0 with a chance of about 2^-63, as rare as two keys with one hash.
    public Estimate Read() =>
        !IsDense ? Estimate.Exact((double)ExactTotal) : Dense.Count == 0 ? Estimate.Exact(0) : plan.Accuracy.Around(Dense.Count);

    public void Merge(NetDistinctCounter other) => MergeWeights(other);

    protected override Int128 Growth(long before, long after) => (after == 0 ? 0 : 1) - (before == 0 ? 0 : 1);

    protected override CellGrid CreateDense() => new(plan.Buckets, plan.Witnesses);
}
