namespace Sketch.Linq.Sketches.Distinct;

/// <summary>
/// The default distinct sketch: an exact table up to the plan's limit, and <see cref="ExaLogLog"/> beyond it.
/// Its state depends only on the set of hashes.
/// </summary>
internal sealed class DistinctCounter(DistinctPlan plan) : ExactCounter<ExaLogLog>(weighted: false), IEstimating<DistinctCounter>
{
    // Expect reserves room for no more keys than this, because the announced keys may all be the same.
    private const int MostExpected = 2048;

    // Caches the last estimate: a running query reads after every item, and few items change a full sketch.
    private double _lastValue = double.NaN;
    private Estimate _last;

    public DistinctCounter(DistinctPlan plan, ExaLogLog dense)
        : this(plan) => Dense = dense;

    public DistinctPlan Plan { get; private set; } = plan;

    public override ulong Limit
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => IsDense ? Dense.Limit : ulong.MaxValue;
    }

    public override int ExactLimit => Plan.ExactLimit;

    public override void Add(ulong hash)
    {
        if (IsDense)
        {
            Dense.Add(hash);
            return;
        }

        Table.Add(hash);
        if (Table.Count > Plan.ExactLimit)
        {
            // Moving the table over used scratch memory for blocks. This caller adds single hashes, so release that memory.
            BecomeDense().Settle();
        }
    }

    public override void Expect(int count)
    {
        if (!IsDense)
        {
            Table.Reserve(Math.Min(Table.Count + Math.Min(count, MostExpected), Plan.ExactLimit));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        if (!IsDense)
        {
            hashes = hashes[Table.AddUntilOver(Plan.ExactLimit, hashes)..];
            if (Table.Count <= Plan.ExactLimit)
            {
                return;
            }
        }

        (Dense ?? BecomeDense()).AddBlock(hashes);
    }

    public Estimate Read()
    {
        if (!IsDense)
        {
            return Estimate.Exact(Table.Count);
        }

        // A dense sketch is known to have seen more keys than the limit.
        double value = Dense.Estimate();
        if (value != _lastValue)
        {
            _lastValue = value;
            _last = Plan.Around(Math.Max(value, Plan.ExactLimit + 1));
        }

        return _last;
    }

    /// <summary>Merges a sketch of any plan, which most sketches don't allow, and ends with the coarser of the two plans.</summary>
    public void Merge(DistinctCounter other)
    {
        if (other == this)
        {
            return;
        }

        if (!ReferenceEquals(Plan, other.Plan))
        {
            Adopt(DistinctPlan.Coarser(Plan, other.Plan));
        }

        MergeKeys(other);
        Dense?.Settle();
    }

    public DistinctCounter Clone()
    {
        DistinctCounter copy = Plan.Create();
        copy.Merge(this);
        return copy;
    }

    protected override ExaLogLog CreateDense() => new(Plan.Precision);

    protected override void AddEntries(ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights) => AddBlock(hashes);

    private void Adopt(DistinctPlan coarser)
    {
        if (coarser.Precision != Plan.Precision)
        {
            ExaLogLog? fine = Dense;
            Dense = fine is null ? null : new ExaLogLog(coarser.Precision);
            Dense?.Merge(fine!);
        }

        Plan = coarser;
        _lastValue = double.NaN;
        if (!IsDense && Table.Count > Plan.ExactLimit)
        {
            BecomeDense();
        }
    }
}
