namespace Sketch.Linq.Sketches.Set;

/// <summary>
/// Every 63-bit hash of a set that lies below a threshold, theta (Dasgupta, Lang, Rhodes and Thaler, 2016). Theta falls to the
/// least hash that there is no room for, so the state depends only on the set of hashes.
/// </summary>
internal sealed class ThetaSample(SetPlan plan) : HashSink, IEstimating<ThetaSample>
{
    /// <summary>The theta of a sample that is the whole set.</summary>
    public const ulong Everything = long.MaxValue;

    // The entries, as negated priorities so that the largest comes out first.
    private readonly PriorityQueue<byte, long> _entries = new();

    // Tells repeats. Between rebuilds it also holds entries that theta has since passed, which are never looked up.
    private HashTable _seen;
    private Estimate? _estimate;

    public ThetaSample(SetPlan plan, ulong theta, IEnumerable<ulong> entries)
        : this(plan)
    {
        Theta = theta;
        foreach (ulong entry in entries)
        {
            Add(entry);
        }
    }

    public SetPlan Plan { get; private set; } = plan;

    public ulong Theta { get; private set; } = Everything;

    public int Count => _entries.Count;

    public bool IsExact => Theta == Everything;

    /// <summary>Whether the set is known to be empty, which a sample that caught nothing is not.</summary>
    public bool IsEmpty => IsExact && Count == 0;

    /// <summary>The entries, in no fixed order.</summary>
    public IEnumerable<ulong> Entries => _entries.UnorderedItems.Select(item => (ulong)-item.Priority);

    public override void Add(ulong hash)
    {
        // The Theta format has no entry 0.
        if (hash >= Theta || hash == 0)
        {
            return;
        }

        int known = _seen.Count;
        _seen.Add(hash);
        if (_seen.Count > known)
        {
            _entries.Enqueue(0, -(long)hash);
            Trim();
        }
    }

    public Estimate Read() => IsExact
        ? Estimate.Exact(Count)
        : _estimate ??= SampleBounds.OfSize(Count, (double)Theta / Everything, Plan.Accuracy);

    /// <summary>Becomes the union, at the coarser of the two plans.</summary>
    public void Merge(ThetaSample other)
    {
        if (other == this)
        {
            return;
        }

        (Plan, Theta) = (SetPlan.Coarser(Plan, other.Plan), Math.Min(Theta, other.Theta));
        Trim();
        foreach (ulong entry in other.Entries)
        {
            Add(entry);
        }
    }

    public void Clear()
    {
        _entries.Clear();
        _seen.Clear();
        (Theta, _estimate) = (Everything, null);
    }

    public ThetaSample Clone() => new(Plan, Theta, Entries);

    public ulong[] SortedEntries()
    {
        ulong[] sorted = [.. Entries];
        Array.Sort(sorted);
        return sorted;
    }

    private void Trim()
    {
        _estimate = null;
        while (_entries.TryPeek(out _, out long negated) && (Count > Plan.Capacity || (ulong)-negated >= Theta))
        {
            Theta = Math.Min(Theta, (ulong)-negated);
            _entries.Dequeue();
        }

        if (_seen.Count > Plan.Capacity + (Plan.Capacity / 2))
        {
            _seen.Clear();
            foreach (ulong entry in Entries)
            {
                _seen.Add(entry);
            }
        }
    }
}
