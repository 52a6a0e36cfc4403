namespace Sketch.Linq.Sketches.TopKeys;

/// <summary>A key of a <see cref="MisraGries{TLabel}"/> summary.</summary>
/// <remarks>It weighs at most <paramref name="Most"/>, which may exceed its true weight by up to <paramref name="Doubt"/>.</remarks>
internal readonly record struct Counter<TLabel>(ulong Hash, TLabel Label, long Most, long Doubt)
{
    public long Least => Most - Doubt;
}

/// <summary>Counters in the order of their admission, a column for each field, with an index by hash.</summary>
/// <remarks>The index is updated only when a look-up needs it, because most of a window's merges and purges have none after.</remarks>
internal sealed class CounterTable<TLabel>(IEqualityComparer<TLabel>? comparer)
{
    // The index is sparse so that a probe seldom meets another key, which is the one branch here that a processor can't predict.
    private const int SlotsPerCounter = 8;
    private const int MostSparseSlots = 1 << 16;

    // Counter n is in place n + 1 of each column, so that a free slot of the index holds 0.
    private ulong[] _hashes = [0];
    private long[] _most = [0];
    private long[] _doubts = [0];
    private TLabel[] _labels = new TLabel[1];
    private int[] _index = [];

    // How many of the counters are in the index, or -1 if the index must be rebuilt.
    private int _indexed = -1;

    public int Count { get; private set; }

    public Span<long> Most => _most.AsSpan(1, Count);

    public Counter<TLabel> this[int at] => new(_hashes[at + 1], _labels[at + 1], _most[at + 1], _doubts[at + 1]);

    /// <returns>The counter's number, or -1.</returns>
    public int Find(ulong hash, TLabel label)
    {
        UpdateIndex();
        return _index[SlotOf(hash, label)] - 1;
    }

    public void Append(Counter<TLabel> counter)
    {
        MakeRoom();
        int place = ++Count;
        (_hashes[place], _labels[place], _most[place], _doubts[place]) = counter;
    }

    public long LeastAt(int at) => _most[at + 1] - _doubts[at + 1];

    /// <summary>
    /// Adds another table, which may be this one. A key that one side lacks may weigh as much as that side's floor there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(CounterTable<TLabel> other, long ourFloor, long theirFloor)
    {
        int ours = Count;
        int theirs = other.Count;
        if (ours == 0 && ourFloor == 0)
        {
            CopyFrom(other);
            return;
        }

        // All look-ups come first, so that their cache misses overlap.
        UpdateIndex();
        int[] places = ArrayPool<int>.Shared.Rent(theirs + 1);
        for (int from = 1; from <= theirs; from++)
        {
            places[from] = _index[SlotOf(other._hashes[from], other._labels[from])];
        }

        MakeRoom(theirs);
        long[] most = _most;
        long[] doubts = _doubts;
        int next = ours + 1;
        Span<TLabel> labels = _labels;

        // To avoid a branch, every key is written to the next free place, which is kept only if the key is new (isNew is -1).
        for (int from = 1; from <= theirs; from++)
        {
            _hashes[next] = other._hashes[from];
            labels[next] = other._labels[from];
            most[next] = doubts[next] = ourFloor + theirFloor;
            int isNew = (places[from] - 1) >> 31, place = places[from] | (next & isNew);
            most[place] += other._most[from] - theirFloor;
            doubts[place] += other._doubts[from] - theirFloor;
            next -= isNew;
        }

        ArrayPool<int>.Shared.Return(places);
        for (int place = 1; theirFloor > 0 && place <= ours; place++)
        {
            most[place] += theirFloor;
            doubts[place] += theirFloor;
        }

        Count = next - 1;
    }

    /// <summary>
    /// Counts labels, admitting new ones at the floor, until there are more than <paramref name="limit"/> or room runs out.
    /// </summary>
    /// <returns>The number of labels that were counted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountUntilOver(int limit, long floor, ReadOnlySpan<ulong> hashes, ReadOnlySpan<TLabel> labels)
    {
        MakeRoom();
        UpdateIndex();
        ulong[] known = _hashes;
        long[] most = _most;
        int[] index = _index;
        Span<TLabel> kept = _labels;
        int next = Count + 1;
        int end = Math.Min(limit + 2, known.Length);
        int taken = 0;
        bool compares = comparer is not null;
        for (; taken < hashes.Length && next < end; taken++)
        {
            // A branch on whether the key is new would often be mispredicted, so every key is written to the next free place, which is kept
            // only for a new key. Place 0 gets the hash too, so that a free slot passes the test below like a match.
            ulong hash = hashes[taken];
            known[0] = hash;
            known[next] = hash;
            kept[next] = labels[taken];
            most[next] = floor;
            int slot = HomeOf(hash, index.Length);
            if (known[index[slot]] != hash || compares)
            {
                slot = SlotOf(hash, labels[taken]);
            }

            int isNew = (index[slot] - 1) >> 31;
            most[index[slot] |= next & isNew]++;
            next -= isNew;
        }

        _doubts.AsSpan((Count + 1)..next).Fill(floor);
        Count = _indexed = next - 1;
        return taken;
    }

    /// <summary>Keeps only the counters above the floor, and the first <paramref name="ties"/> of those that equal it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepAbove(long floor, int ties)
    {
        ulong[] hashes = _hashes;
        long[] most = _most;
        long[] doubts = _doubts;
        int next = 1;
        Span<TLabel> labels = _labels.AsSpan(0, Count + 1);
        for (int place = 1; place < labels.Length; place++)
        {
            long value = most[place];
            hashes[next] = hashes[place];
            most[next] = value;
            doubts[next] = doubts[place];
            labels[next] = labels[place];
            int isTie = value == floor ? 1 : 0;
            next += (value > floor ? 1 : 0) | (isTie & (ties > 0 ? 1 : 0));
            ties -= isTie;
        }

        labels[next..].Clear();
        Count = next - 1;
        _indexed = -1;
    }

    public void Clear()
    {
        _labels.AsSpan(0, Count + 1).Clear();
        Count = 0;
        _indexed = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HomeOf(ulong hash, int slots) => (int)(((hash ^ TableHash.Salt) * SplitMix.Gamma) >> 40) & (slots - 1);

    /// <summary>The slot that has the label, or else the free one that it would take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(ulong hash, TLabel label)
    {
        int slot = HomeOf(hash, _index.Length);
        for (int place; (place = _index[slot]) != 0; slot = (slot + 1) & (_index.Length - 1))
        {
            if (_hashes[place] == hash && (comparer is null || comparer.Equals(_labels[place], label)))
            {
                break;
            }
        }

        return slot;
    }

    private void CopyFrom(CounterTable<TLabel> other)
    {
        MakeRoom(other.Count);
        Count = other.Count;
        Array.Copy(other._hashes, _hashes, Count + 1);
        Array.Copy(other._most, _most, Count + 1);
        Array.Copy(other._doubts, _doubts, Count + 1);
        Array.Copy(other._labels, _labels, Count + 1);
    }

    private void MakeRoom(int more = 1)
    {
        if (Count + more < _hashes.Length)
        {
            return;
        }

        int places = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, Count + more + 1));
        Array.Resize(ref _hashes, places);
        Array.Resize(ref _most, places);
        Array.Resize(ref _doubts, places);
        Array.Resize(ref _labels, places);
        _indexed = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateIndex()
    {
        if (_indexed != Count)
        {
            IndexTheRest();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IndexTheRest()
    {
        if (_indexed < 0)
        {
            // The length of the columns is a power of two, so the number of slots is too.
            int slots = Math.Max(2 * _hashes.Length, Math.Min(SlotsPerCounter * _hashes.Length, MostSparseSlots));
            _index = _index.Length == slots ? _index : GC.AllocateUninitializedArray<int>(slots);
            Array.Clear(_index);
            _indexed = 0;
        }

        int[] index = _index;
        for (int place = _indexed + 1; place <= Count; place++)
        {
            int slot = HomeOf(_hashes[place], index.Length);
            while (index[slot] != 0)
            {
                slot = (slot + 1) & (index.Length - 1);
            }

            index[slot] = place;
        }

        _indexed = Count;
    }
}
