namespace Sketch.Linq.Sketches.TopKeys;

/// <summary>
/// The summary of Misra and Gries (1982), which subtracts the same amount from every counter when it runs out of room. Here a floor rises
/// instead, at most once per <paramref name="kept"/> new keys. No key outside the summary weighs more than the floor, and as each rise
/// takes from more than <paramref name="kept"/> counters, the floor is at most total / (kept + 1). Merging adds the floors, which keeps
/// that bound (Agarwal and others, "Mergeable summaries", 2012).
/// </summary>
/// <typeparam name="TLabel">The form in which a key is stored beside its hash.</typeparam>
/// <param name="kept">The counters that survive a purge. Twice as many are in use just before one.</param>
/// <param name="comparer">Tells apart labels with equal hashes. It is null if equal hashes mean equal labels.</param>
internal sealed class MisraGries<TLabel>(int kept, IEqualityComparer<TLabel>? comparer) : ISketch<MisraGries<TLabel>>
{
    private readonly CounterTable<TLabel> _table = new(comparer);
    private WeightBudget _total;

    public int Kept { get; private set; } = kept;

    public long Floor { get; private set; }

    public long Total => _total.Spent;

    /// <summary>The counters, in the order of their admission.</summary>
    public IEnumerable<Counter<TLabel>> Counters => Enumerable.Range(0, _table.Count).Select(at => _table[at]);

    public int Count => _table.Count;

    /// <summary>Rebuilds a summary from its parts.</summary>
    /// <returns>Null if no sequence of adds and merges could have produced these values, as with corrupt bytes.</returns>
    public static MisraGries<TLabel>? Of(
        int kept, IEqualityComparer<TLabel>? comparer, long total, long floor, IEnumerable<Counter<TLabel>> counters)
    {
        var summary = new MisraGries<TLabel>(kept, comparer) { Floor = floor };
        summary._total.Spend(total);
        Int128 accounted = (Int128)floor * (kept + 1);
        foreach (Counter<TLabel> counter in counters)
        {
            accounted += counter.Most - floor;
            if (counter.Most < floor || counter.Doubt > floor || summary._table.Find(counter.Hash, counter.Label) >= 0)
            {
                return null;
            }

            summary._table.Append(counter);
        }

        return (floor == 0 ? accounted == total : accounted <= total) && summary.Count <= 2 * kept ? summary : null;
    }

    /// <summary>Replaces the state with one that is known to be sound. With too many counters, the floor rises as after a merge.</summary>
    public MisraGries<TLabel> Assign(long total, long floor, ReadOnlySpan<Counter<TLabel>> counters)
    {
        _table.Clear();
        _total.Spent = total;
        Floor = floor;
        foreach (Counter<TLabel> counter in counters)
        {
            _table.Append(counter);
        }

        Purge();
        return this;
    }

    /// <summary>Counts a weight of 0 or more.</summary>
    /// <param name="hash">The label's hash.</param>
    /// <param name="label">The key.</param>
    /// <param name="weight">The weight to add to the key.</param>
    /// <param name="copy">Copies a label that the caller may reuse, such as a buffer. It is null if labels need no copy.</param>
    public void Add(ulong hash, TLabel label, long weight, Func<TLabel, TLabel>? copy)
    {
        _total.Spend(weight);
        int at = _table.Find(hash, label);
        if (at >= 0)
        {
            _table.Most[at] += weight;
            return;
        }

        _table.Append(new(hash, copy is null ? label : copy(label), Floor + weight, Floor));
        Purge();
    }

    /// <summary>Counts one occurrence of each label, all of which are safe to keep.</summary>
    public void AddBlock(ReadOnlySpan<ulong> hashes, ReadOnlySpan<TLabel> labels)
    {
        _total.Spend(hashes.Length);
        for (int taken = 0; taken < hashes.Length; Purge())
        {
            taken += _table.CountUntilOver(2 * Kept, Floor, hashes[taken..], labels[taken..]);
        }
    }

    /// <summary>Merges a summary of any size, and ends with the smaller of the two sizes.</summary>
    public void Merge(MisraGries<TLabel> other)
    {
        _total.Spend(other.Total);
        _table.Merge(other._table, Floor, other.Floor);
        Floor = Floor + other.Floor;
        Kept = Math.Min(Kept, other.Kept);
        Purge();
    }

    public void Clear()
    {
        _table.Clear();
        Floor = 0;
        _total = default;
    }

    /// <summary>The counters with the greatest guaranteed weights. Among equals, the one admitted first comes first.</summary>
    public Counter<TLabel>[] Heaviest(int count)
    {
        var leaders = new Leaders(count);
        for (int at = 0; at < Count; at++)
        {
            leaders.Offer(at, _table.LeastAt(at), tieBreak: ~(ulong)at);
        }

        return Array.ConvertAll(leaders.Take(), at => _table[at]);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static int CountAbove(ReadOnlySpan<long> values, long floor)
    {
        Vector<long> above = Vector<long>.Zero;
        foreach (Vector<long> lanes in MemoryMarshal.Cast<long, Vector<long>>(values))
        {
            above -= Vector.GreaterThan(lanes, new Vector<long>(floor));
        }

        int count = (int)Vector.Sum(above);
        foreach (long value in values[^(values.Length % Vector<long>.Count)..])
        {
            count += value > floor ? 1 : 0;
        }

        return count;
    }

    // The floor rises to the least value that leaves no more than `kept` counters above it. That is mostly a small step, so the
    // search doubles its stride before it halves it.
    private void Purge()
    {
        if (Count <= 2 * Kept)
        {
            return;
        }

        ReadOnlySpan<long> most = _table.Most;
        long tooLow = Floor - 1, stride = 1;
        for (; CountAbove(most, tooLow + stride) > Kept; stride *= 2)
        {
            tooLow += stride;
        }

        while ((stride /= 2) > 0)
        {
            tooLow += CountAbove(most, tooLow + stride) > Kept ? stride : 0;
        }

        // Counters at the floor fill the spare places, so that a flat stream still has keys to report.
        Floor = tooLow + 1;
        _table.KeepAbove(Floor, ties: Kept - CountAbove(most, Floor));
    }
}
