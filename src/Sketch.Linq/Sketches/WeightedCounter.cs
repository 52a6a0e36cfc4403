namespace Sketch.Linq.Sketches;

/// <summary>
/// Sums each key's weights. A key whose weights cancel keeps its place in the table, so that the switch to the dense sketch
/// doesn't depend on the order of the items. A key without a weight weighs 1.
/// </summary>
internal abstract class WeightedCounter<TDense>() : ExactCounter<TDense>(weighted: true), IBudgeted
    where TDense : class, IDense<TDense>
{
    private WeightBudget _budget;

    WeightBudget IBudgeted.Budget => _budget;

    protected ref WeightBudget Budget => ref _budget;

    /// <summary>The sum of what the table's keys contribute, which is the exact answer.</summary>
    protected Int128 ExactTotal { get; private set; }

    public sealed override void Add(ulong hash) => Add(hash, 1);

    public void Add(ulong hash, long weight)
    {
        _budget.Spend(weight);
        if (IsDense)
        {
            Dense.Add(hash, weight);
        }
        else
        {
            AddExactly(hash, weight);
        }
    }

    public sealed override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        _budget.Spend(hashes.Length);
        AddEntries(hashes, []);
    }

    public void AddBlock(ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights)
    {
        _budget.Spend(weights);
        AddEntries(hashes, weights);
    }

    public sealed override void Clear()
    {
        base.Clear();
        ExactTotal = 0;
        _budget = default;
    }

    /// <summary>How much the answer grows when a key's total weight changes.</summary>
    protected abstract Int128 Growth(long before, long after);

    protected void MergeWeights(WeightedCounter<TDense> source)
    {
        _budget.Spend(source._budget.Spent);
        MergeKeys(source);
    }

    /// <summary>Adds weights that were already spent from the budget. If the span of weights is empty, each key weighs 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override void AddEntries(ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights)
    {
        int taken = 0;
        for (; taken < hashes.Length && !IsDense; taken++)
        {
            AddExactly(hashes[taken], weights.IsEmpty ? 1 : weights[taken]);
        }

        Dense?.AddBlock(hashes[taken..], weights.IsEmpty ? [] : weights[taken..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExactly(ulong hash, long weight)
    {
        ref long total = ref Table.WeightOf(hash);
        ExactTotal += Growth(total, total + weight);
        total += weight;
        if (Table.Count > ExactLimit)
        {
            BecomeDense();
        }
    }
}
