namespace Sketch.Linq.Sketches.Moments;

/// <summary>
/// Estimates Fk with the sampler of Alon, Matias and Szegedy (1996). A sample is a uniform position among the n items, and its tail r
/// counts that key from there on; n·(r^k - (r - 1)^k) is unbiased for Fk. Items are counted in one table, which is added to the tails when
/// it is full. Until it first fills, the table gives the exact answer.
/// </summary>
internal sealed class MomentSampler(MomentPlan plan) : HashSink, IEstimating<MomentSampler>
{
    private HashTable _counts = new(weighted: true);
    private RandomStream _random = new(RandomUse.Sampling, plan.Seed);
    private ulong[] _keys = [];

    // A sample's tail is this plus its key's count in the table.
    private long[] _tails = [];
    private long _items;
    private double _nextReplacement = double.PositiveInfinity;
    private Estimate? _estimate;

    public override int Keys => IsSampling ? int.MaxValue : _counts.Count;

    private bool IsSampling => double.IsFinite(_nextReplacement);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(ulong hash)
    {
        long before = _counts.WeightOf(hash)++;
        _items++;
        _estimate = null;
        while (_nextReplacement <= _items)
        {
            long sample = _random.NextBelow(plan.Samples);
            _keys[sample] = hash;
            _tails[sample] = -before;
            SkipAhead(_nextReplacement);
        }

        if (_counts.Count > plan.Samples)
        {
            if (IsSampling)
            {
                SettleTails();
            }
            else
            {
                StartSampling();
            }
        }
    }

    public Estimate Read() => _estimate ??= IsSampling ? plan.Certify(MeanOfSamples(), _items) : CountedMoment();

    public void Merge(MomentSampler other) => throw new NotSupportedException(plan.MergeRefusal);

    public void Clear()
    {
        _counts.Clear();
        _random = new(RandomUse.Sampling, plan.Seed);
        _items = 0;
        _nextReplacement = double.PositiveInfinity;
        _estimate = null;
    }

    // Item t must replace each sample with probability 1/t. That is so if a sample is replaced at the points of a Poisson
    // process of rate 1 in ln t. All the samples together make one process of rate s, whose points go to samples at random.
    private void SkipAhead(double from) => _nextReplacement = from * Math.Exp(-Math.Log(_random.NextUnit()) / plan.Samples);

    // A uniform position falls on a key in proportion to its count, and is then equally likely to be any of its occurrences.
    private void StartSampling()
    {
        (ulong[] hashes, long[] ends) = SortedTable.Of(_counts);
        for (int at = 1; at < ends.Length; at++)
        {
            ends[at] += ends[at - 1];
        }

        Array.Resize(ref _keys, plan.Samples);
        Array.Resize(ref _tails, plan.Samples);
        for (int sample = 0; sample < plan.Samples; sample++)
        {
            long position = _random.NextBelow(_items);
            int found = ends.AsSpan().BinarySearch(position + 1);
            int at = found < 0 ? ~found : found;
            _keys[sample] = hashes[at];
            _tails[sample] = ends[at] - position;
        }

        _counts.Clear();
        SkipAhead(_items);
    }

    // This draws no random numbers, so its timing has no effect on any estimate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SettleTails()
    {
        for (int sample = 0; sample < _keys.Length; sample++)
        {
            _tails[sample] += _counts.WeightOf(_keys[sample]);
        }

        _counts.Clear();
    }

    private double MeanOfSamples()
    {
        SettleTails();
        return _items * CountSum.Of(_tails, tail => (Math.Pow(tail, plan.K) - Math.Pow(tail - 1, plan.K)) / plan.Samples);
    }

    private Estimate CountedMoment()
    {
        long[] counts = ArrayPool<long>.Shared.Rent(_counts.Count);
        int at = 0;
        foreach ((_, long count) in _counts)
        {
            counts[at++] = count;
        }

        double sum = CountSum.Of(counts.AsSpan(0, at), count => Math.Pow(count, plan.K));
        ArrayPool<long>.Shared.Return(counts);
        Estimate moment = Estimate.OfSum(plan.CheckRange(sum), terms: at);
        plan.CheckRange(moment.UpperBound);
        return moment;
    }
}
