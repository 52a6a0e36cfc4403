namespace Sketch.Linq.Sketches.Threshold;

/// <summary>
/// Tells a stream of 2M distinct keys from one of M/2, by a vote. Each copy hashes keys to the numbers 1 to M, and votes yes from the first
/// time that a key hashes to 1.
/// </summary>
internal sealed class ThresholdTest(ThresholdPlan plan) : ISketch<ThresholdTest>
{
    private readonly ulong[] _values = new ulong[plan.Hashes?.Count ?? 0];
    private readonly bool[] _hasVoted = new bool[plan.Hashes?.Count ?? 0];

    // Hash values below this are in the first of M equal parts of the field, and count as hashing to 1.
    private readonly ulong _hitsBelow = plan.Hashes is null ? 0 : plan.Hashes.Prime / (ulong)plan.Threshold;
    private HashTable _exact;
    private long _items;

    public int Votes { get; private set; }

    /// <summary>Once true, it stays true. Whatever the vote, there can't be more keys than items.</summary>
    public bool IsExceeded => plan.Hashes is null ? _exact.Count > plan.Threshold : Votes >= plan.VotesNeeded && _items > plan.Threshold;

    public void Merge(ThresholdTest other) => throw new NotSupportedException(plan.MergeRefusal);

    public void Clear()
    {
        Array.Clear(_hasVoted);
        _exact.Clear();
        _items = 0;
        Votes = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ulong hash)
    {
        if (plan.Hashes is null)
        {
            _exact.Add(hash);
            return;
        }

        _items++;
        plan.Hashes.Evaluate(hash, 0, _values);
        for (int copy = 0; copy < _values.Length; copy++)
        {
            if (_values[copy] < _hitsBelow && !_hasVoted[copy])
            {
                _hasVoted[copy] = true;
                Votes++;
            }
        }
    }
}
