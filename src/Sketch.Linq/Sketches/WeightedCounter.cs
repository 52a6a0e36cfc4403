namespace Sketch.Linq.Sketches;

/// <summary>A dense sketch whose cells are sums, so that what was merged into it can be taken out again.</summary>
internal interface ILinear<in TSelf> : IDense<TSelf>
{
    void Subtract(TSelf other);
}

/// <summary>
/// Sums each key's weights. A key whose weights cancel keeps its place in the table, so that the switch to the dense sketch
/// doesn't depend on the order of the items. A key without a weight weighs 1.
/// </summary>
internal abstract class WeightedCounter<TDense>() : ExactCounter<TDense>(weighted: true), IBudgeted
    where TDense : class, ILinear<TDense>
{
    private WeightBudget _budget;

    WeightBudget IBudgeted.Budget => _budget;

    /// <summary>The sum of the absolute weights. Set it where they have left no other trace, as when they have cancelled.</summary>
    public long Spent
    {
        get => _budget.Spent;
        set => _budget.Spent = value;
    }

    /// <summary>Keeps the table however many keys it has. A sliding window sets this, as keys will leave its total again.</summary>
    public bool StaysExact { get; set; }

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

    /// <summary>Adds or subtracts any number of weights, and leaves <see cref="Spent"/> to the caller.</summary>
    /// <remarks>The sign is 1 to add, or -1 to subtract. If there are no weights, each hash weighs 1.</remarks>
    public void AddSigned(ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights, int sign)
    {
        if (IsDense && hashes is [ulong only])
        {
            Dense.Add(only, weights.IsEmpty ? sign : sign * weights[0]);
            return;
        }

        Span<long> signed = stackalloc long[Math.Min(hashes.Length, HashBlock.Length)];
        for (int start = 0; start < hashes.Length; start += signed.Length)
        {
            signed = signed[..Math.Min(signed.Length, hashes.Length - start)];
            for (int at = 0; at < signed.Length; at++)
            {
                signed[at] = weights.IsEmpty ? sign : sign * weights[start + at];
            }

            AddEntries(hashes.Slice(start, signed.Length), signed);
        }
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
        if (Table.Count > ExactLimit && !StaysExact)
        {
            BecomeDense();
        }
    }
}
