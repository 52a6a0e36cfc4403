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
    // After this many adds without a read, the list of the heaviest is dropped, so that a summary that is seldom read adds at full speed.
    private const int MostAddsFollowed = 256;

    private readonly CounterTable<TLabel> _table = new(comparer);
    private WeightBudget _total;

    // The last result of Heaviest, which single adds keep up to date. Any other change sets it to null.
    private int[]? _heaviest;
    private int _addsSinceRead;

    public int Kept { get; private set; } = kept;

    public long Floor { get; private set; }

    public long Total => _total.Spent;

    /// <summary>The counters, in the order of their admission.</summary>
    public IEnumerable<Counter<TLabel>> Counters => Enumerable.Range(0, _table.Count).Select(at => _table[at]);

    public int Count => _table.Count;

    public Counter<TLabel> this[int at] => _table[at];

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
        Clear();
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
    /// <remarks><paramref name="copy"/> copies a label that the caller may reuse, such as a buffer. It is null if not needed.</remarks>
    public void Add(ulong hash, TLabel label, long weight, Func<TLabel, TLabel>? copy)
    {
        _total.Spend(weight);
        int at = _table.Find(hash, label);
        if (at >= 0)
        {
            _table.Most[at] += weight;
        }
        else
        {
            at = Count;
            _table.Append(new(hash, copy is null ? label : copy(label), Floor + weight, Floor));
            Purge();
        }

        if (_heaviest is not null)
        {
            Promote(_heaviest, at);
        }
    }

    /// <summary>Counts one occurrence of each label, all of which are safe to keep.</summary>
    public void AddBlock(ReadOnlySpan<ulong> hashes, ReadOnlySpan<TLabel> labels)
    {
        _total.Spend(hashes.Length);
        _heaviest = null;
        for (int taken = 0; taken < hashes.Length; Purge())
        {
            taken += _table.CountUntilOver(2 * Kept, Floor, hashes[taken..], labels[taken..]);
        }
    }

    /// <summary>Merges a summary of any size, and ends with the smaller of the two sizes.</summary>
    public void Merge(MisraGries<TLabel> other)
    {
        _total.Spend(other.Total);
        _heaviest = null;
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
        _heaviest = null;
    }

    /// <summary>The numbers of the counters with the greatest guaranteed weights. Among equals, the first admitted comes first.</summary>
    /// <returns>An array that the summary owns, and changes at the next add.</returns>
    public int[] Heaviest(int count)
    {
        _addsSinceRead = 0;
        if (_heaviest is int[] known && known.Length == Math.Min(count, Count))
        {
            return known;
        }

        var leaders = new Leaders(count);
        for (int at = 0; at < Count; at++)
        {
            leaders.Offer(at, _table.LeastAt(at), tieBreak: ~(ulong)at);
        }

        return _heaviest = leaders.Take();
    }

    // Only this counter has grown, so it moves up the list, or takes the last place and moves up from there.
    private void Promote(int[] heaviest, int at)
    {
        if (++_addsSinceRead > MostAddsFollowed || heaviest.Length == 0)
        {
            _heaviest = null;
        }
        else if (at == heaviest[^1] || Outranks(heaviest[^1]))
        {
            int place = heaviest.AsSpan().IndexOf(at);
            for (place = place < 0 ? heaviest.Length - 1 : place; place > 0 && Outranks(heaviest[place - 1]); place--)
            {
                heaviest[place] = heaviest[place - 1];
            }

            heaviest[place] = at;
        }

        bool Outranks(int other) => _table.LeastAt(at) - _table.LeastAt(other) >= (at < other ? 0 : 1);
    }

    // The floor rises to the least value that leaves no more than `kept` counters above it.
    private void Purge()
    {
        if (Count > 2 * Kept)
        {
            // Counters at the floor fill the spare places, so that a flat stream still has keys to report.
            Floor = Cutoff.Find(_table.Most, Floor, Kept);
            _table.KeepAbove(Floor, ties: Kept - Cutoff.CountAbove(_table.Most, Floor));
            _heaviest = null;
        }
    }
}
