namespace Sketch.Linq.Sketches.F2;

/// <summary>The default F2 sketch: exact up to the plan's limit, and a <see cref="SignSketch"/> beyond it.</summary>
internal sealed class F2Counter(F2Plan plan) : WeightedCounter<SignSketch>, IEstimating<F2Counter>
{
    /// <exception cref="OverflowException">A row's counters are too large to have come from a sketch.</exception>
    public F2Counter(F2Plan plan, SignSketch dense)
        : this(plan)
    {
        Dense = dense;
        for (int row = 0; row < plan.Rows; row++)
        {
            WeightBudget needed = default;
            needed.Spend(dense.Row(row));
            Budget = needed.Spent > Budget.Spent ? needed : Budget;
        }
    }

    public F2Plan Plan { get; } = plan;

    public override int ExactLimit => Plan.ExactLimit;

    public Estimate Read() => IsDense ? Plan.Accuracy.Around(Dense.Estimate(Budget.Spent)) : Estimate.Whole(ExactTotal);

    public void Merge(F2Counter other) => MergeWeights(other);

    public F2Counter Clone()
    {
        if (IsDense)
        {
            return new(Plan) { Dense = Dense.Clone(), Spent = Spent };
        }

        F2Counter copy = Plan.Create();
        copy.Merge(this);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Int128 Growth(long before, long after) => SignSketch.GrowthOfSquare(before, after);

    protected override SignSketch CreateDense() => new(Plan.Rows, new long[Plan.Rows * Plan.Width]);
}
