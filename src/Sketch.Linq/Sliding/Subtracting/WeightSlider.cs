namespace Sketch.Linq.Sliding;

/// <summary>What one step added to a sketch of weights: its hashes while that list is the smaller, and otherwise its own sketch.</summary>
/// <param name="Spent">The sum of the absolute weights.</param>
/// <param name="Count">The number of hashes.</param>
/// <param name="Words">The hashes, and then their weights if they have any. It is null for one hash that weighs 1.</param>
/// <param name="HasWeights">Whether the hashes have weights. If not, each weighs 1.</param>
/// <param name="Dense">The step's own sketch, if it has too many keys for a list.</param>
internal readonly record struct AddedWeights<TCounter>(long Spent, int Count, ulong[]? Words, bool HasWeights, TCounter? Dense = null)
    where TCounter : class
{
    // In "the last 10,000 items" every step has one item, and this saves each an array.
    private readonly ulong _only;

    public AddedWeights(ulong only)
        : this(Spent: 1, Count: 1, Words: null, HasWeights: false) => _only = only;

    [UnscopedRef]
    public ReadOnlySpan<ulong> Hashes => Words is null ? new ReadOnlySpan<ulong>(in _only) : Words.AsSpan(0, Count);

    public ReadOnlySpan<long> Weights => HasWeights ? MemoryMarshal.Cast<ulong, long>(Words.AsSpan(Count, Count)) : [];
}

/// <summary>Slides an F2 sketch or a net distinct count.</summary>
/// <remarks>
/// These count exactly while they have few keys, so the window must too, also after it has had many. So there are two totals, an exact
/// one and a dense one, and <see cref="RecentKeys"/> says which applies. Near the limit both are kept, so that a window whose keys hover
/// there doesn't rebuild one at every step.
/// </remarks>
internal sealed class WeightSlider<TCounter, TDense>(ISketchPlan<TCounter> plan, int exactLimit, SketchCodec<TCounter> codec)
    : SubtractingSlider<TCounter, AddedWeights<TCounter>>, ITakesHashes
    where TCounter : WeightedCounter<TDense>, ISketch<TCounter>
    where TDense : class, ILinear<TDense>
{
    private readonly RecentKeys _keys = new(exactLimit);
    private WeightBudget _budget;
    private TCounter? _exact;
    private TCounter? _dense;
    private SpareArray<ulong> _spare;
    private TCounter? _spareDense;

    public override TCounter Total
    {
        get
        {
            TCounter total = _keys.Count <= exactLimit ? _exact ??= SumOfSteps(isExact: true) : _dense ??= SumOfSteps(isExact: false);
            _dense = _keys.Count < exactLimit / 2 ? null : _dense;
            total.Spent = _budget.Spent;
            return total;
        }
    }

    protected override SketchCodec<TCounter> Codec => codec;

    public void Push(long step, ReadOnlySpan<ulong> hashes)
    {
        if (hashes is [ulong only])
        {
            Push(step, new AddedWeights<TCounter>(only));
            return;
        }

        ulong[] words = _spare.Take(hashes.Length);
        hashes.CopyTo(words);
        Push(step, new AddedWeights<TCounter>(hashes.Length, hashes.Length, words, HasWeights: false));
    }

    public override void DropBefore(long step)
    {
        _keys.DropBefore(step);
        base.DropBefore(step);
    }

    protected override AddedWeights<TCounter> Extract(TCounter state)
    {
        if (state.IsDense)
        {
            TCounter copy = _spareDense ?? plan.Create();
            _spareDense = null;
            copy.Clear();
            copy.Merge(state);
            return new(state.Spent, Count: 0, Words: [], HasWeights: false, copy);
        }

        int count = state.Table.Count;
        int slot = 0;
        ulong[] words = _spare.Take(2 * count);
        state.Table.CopyEntries(ref slot, words.AsSpan(0, count), MemoryMarshal.Cast<ulong, long>(words.AsSpan(count, count)));
        return new(state.Spent, count, words, HasWeights: true);
    }

    protected override TCounter Restore(in AddedWeights<TCounter> added)
    {
        TCounter state = added.Dense ?? plan.Create();
        state.AddSigned(added.Hashes, added.Weights, sign: 1);
        state.Spent = added.Spent;
        return state;
    }

    protected override void Add(long step, in AddedWeights<TCounter> added)
    {
        _budget.Spend(added.Spent);
        if (added.Dense is null)
        {
            _keys.Push(step, added.Hashes);
        }
        else
        {
            _keys.PushMany(step);
        }

        _exact = _keys.Count <= exactLimit + (exactLimit / 8) ? _exact : null;
        AddTo(_exact, in added);
        AddTo(_dense, in added);
    }

    protected override void Subtract(long step, in AddedWeights<TCounter> added)
    {
        _budget.Spent -= added.Spent;
        _spare.Return(added.Words);
        _spareDense = added.Dense;
        _dense?.AddSigned(added.Hashes, added.Weights, sign: -1);
        if (added.Dense is TCounter sketch)
        {
            _dense?.Dense!.Subtract(sketch.Dense!);
        }
        else if (_exact is not null)
        {
            _exact.AddSigned(added.Hashes, added.Weights, sign: -1);
            foreach (ulong hash in added.Hashes)
            {
                // A key whose weights cancel stays in the table for as long as it has items in the window, as in a final operator.
                if (_exact.Table.Find(hash) == 0 && !_keys.Contains(hash))
                {
                    _exact.Table.RemoveIf(hash, weight: 0);
                }
            }
        }
    }

    protected override void Merge(TCounter total, TCounter other) => total.Merge(other);

    private static void AddTo(TCounter? total, in AddedWeights<TCounter> added)
    {
        total?.AddSigned(added.Hashes, added.Weights, sign: 1);
        if (added.Dense is TCounter sketch)
        {
            total?.Dense!.Merge(sketch.Dense!);
        }
    }

    private TCounter SumOfSteps(bool isExact)
    {
        TCounter total = plan.Create();
        total.StaysExact = isExact;
        if (!isExact)
        {
            total.BecomeDense();
        }

        foreach (ref readonly (long Step, AddedWeights<TCounter> Added) entry in Steps)
        {
            AddTo(total, in entry.Added);
        }

        return total;
    }
}
