namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// The sign sketch as Alon, Matias and Szegedy (1996) gave it: every counter adds every key's weight with a random sign. The
/// counters are linear in the weights, so adding up a key's weights first changes nothing but the time.
/// </summary>
internal sealed class TugOfWar(TugOfWarPlan plan) : HashSink, IBudgeted, IEstimating<TugOfWar>
{
    private readonly long[] _counters = new long[plan.Counters];
    private HashTable _gathered = new(weighted: true);
    private WeightBudget _budget;
    private Estimate? _estimate;

    public WeightBudget Budget => _budget;

    public ReadOnlySpan<long> Counters
    {
        get
        {
            ApplyGathered();
            return _counters;
        }
    }

    public override void Add(ulong hash) => Add(hash, 1);

    public void Add(ulong hash, long weight)
    {
        _budget.Spend(weight);
        _estimate = null;
        _gathered.WeightOf(hash) += weight;
        if (_gathered.Count == plan.GatheredKeys)
        {
            ApplyGathered();
        }
    }

    public Estimate Read() => _estimate ??= _budget.Spent == 0
        ? Estimate.Exact(0)
        : plan.Accuracy.Around(Copies.MedianOfMeans(plan.Groups, plan.PerGroup, SumOfSquares));

    public void Merge(TugOfWar other)
    {
        _budget.Spend(other._budget.Spent);
        _estimate = null;
        ReadOnlySpan<Vector<long>> theirs = MemoryMarshal.Cast<long, Vector<long>>(other.Counters);
        Span<Vector<long>> ours = MemoryMarshal.Cast<long, Vector<long>>(_counters.AsSpan());
        for (int i = 0; i < ours.Length; i++)
        {
            ours[i] += theirs[i];
        }
    }

    public void Clear()
    {
        Array.Clear(_counters);
        _gathered.Clear();
        _budget = default;
        _estimate = null;
    }

    // The sum is a double because every counter can be near 2^63, so that their squares would overflow 128 bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfSquares(int group)
    {
        double sum = 0;
        foreach (long counter in Counters.Slice(group * plan.PerGroup, plan.PerGroup))
        {
            sum += (double)counter * counter;
        }

        return sum;
    }

    private void ApplyGathered()
    {
        foreach ((ulong hash, long weight) in _gathered)
        {
            if (weight != 0)
            {
                Apply(hash, weight);
            }
        }

        _gathered.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ulong hash, long weight)
    {
        Unsafe.SkipInit(out HashBlock block);
        for (int first = 0; first < plan.Hashes.Count; first += HashBlock.Length)
        {
            Span<ulong> values = ((Span<ulong>)block)[..Math.Min(HashBlock.Length, plan.Hashes.Count - first)];
            plan.Hashes.Evaluate(hash, first, values);
            AddSigned(_counters.AsSpan(first * TugOfWarPlan.SignsPerHash), values, weight);
        }
    }

    /// <summary>Adds the weight to a counter for each sign bit of each value, negated where the bit is set.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddSigned(Span<long> counters, ReadOnlySpan<ulong> values, long weight)
    {
        Span<Vector<long>> vectors = MemoryMarshal.Cast<long, Vector<long>>(counters);
        int perValue = TugOfWarPlan.SignsPerHash / Vector<long>.Count;
        var firstBits = new Vector<long>((ReadOnlySpan<long>)[1, 2, 4, 8, 16, 32, 64, 128]);
        var plus = new Vector<long>(weight);
        for (int i = 0; i < values.Length; i++)
        {
            var bits = new Vector<long>((long)values[i]);
            foreach (ref Vector<long> lanes in vectors.Slice(i * perValue, perValue))
            {
                Vector<long> negative = Vector.Equals(bits & firstBits, firstBits);
                lanes += (plus ^ negative) - negative;
                bits >>>= Vector<long>.Count;
            }
        }
    }
}
