namespace Sketch.Linq.Sliding;

/// <summary>
/// Knows the distinct hashes of a window for as long as they are few, which is when a sketch must count them exactly. Once they are
/// many, it remembers only until when that will certainly be so, and the hashes that have come since.
/// </summary>
/// <remarks>
/// The hashes are in a list, each with the step in which it was last seen. A new step's repeats are found by a scan of that list if the
/// step is large enough to pay for one, and otherwise through a table. Past twice the limit, hashes are only appended, which is far
/// cheaper, and now and then the list is read backwards until more than the limit have turned up.
/// </remarks>
/// <param name="limit">The most hashes that are few.</param>
internal sealed class RecentKeys(int limit)
{
    // A scan is faster than a table, and needs no memory, while the list has no more than this many entries for each new hash.
    private const int ScannedPerHash = 64;
    private const int MostHashesInScan = 1024;

    // A rescan needs a table for a moment. Windows that then go without one share this, as each of many groups may have such a window.
    [ThreadStatic]
    private static HashTable? _spareTable;

    // The oldest come first. A hash can be in it several times, and only its last entry counts.
    private SlidingList<(ulong Hash, long Step)> _log = new();
    private HashTable _lastSeen = new(weighted: true);
    private long _rescanAt;

    /// <summary>Any window that holds this step has too many hashes. The step and those before it are no longer in the list.</summary>
    public long ManyThrough { get; private set; } = StepNumber.None;

    /// <summary>The number of distinct hashes in the window, or null if we know only that they are more than the limit.</summary>
    public int? Count => ManyThrough != StepNumber.None ? null : HasTable ? _lastSeen.Count : _log.Count;

    /// <summary>The hashes since <see cref="ManyThrough"/> with their steps, the oldest first. Some may be repeated.</summary>
    public ReadOnlySpan<(ulong Hash, long Step)> Entries => _log.Items;

    private long RescanEvery => 10L * limit;

    private bool HasTable => _lastSeen.Count > 0;

    /// <summary>Says whether the window has a hash. Call it only while <see cref="Count"/> is known.</summary>
    public bool Contains(ulong hash)
    {
        if (!HasTable)
        {
            Rescan(2 * limit);
        }

        return _lastSeen.Contains(hash);
    }

    public void Push(long step, ReadOnlySpan<ulong> hashes)
    {
        if (Count is not null && !HasTable && !hashes.IsEmpty)
        {
            if (hashes.Length <= MostHashesInScan && _log.Count <= ScannedPerHash * (hashes.Length + 4) && _log.Count <= 2 * limit)
            {
                PushByScan(step, hashes);
                return;
            }

            Rescan(2 * limit);
        }

        for (; ManyThrough == StepNumber.None && hashes is [ulong hash, ..]; hashes = hashes[1..])
        {
            int before = _lastSeen.Count;
            ref long lastSeen = ref _lastSeen.WeightOf(hash);
            if (lastSeen != step || _lastSeen.Count > before)
            {
                lastSeen = step;
                _log.Add((hash, step));
            }

            if (_lastSeen.Count > 2 * limit || _log.Count > ScannedPerHash + (2 * _lastSeen.Count))
            {
                Rescan(2 * limit);
            }
        }

        if (!hashes.IsEmpty && step > ManyThrough)
        {
            Span<(ulong, long)> entries = _log.Append(hashes.Length);
            for (int at = 0; at < entries.Length; at++)
            {
                entries[at] = (hashes[at], step);
            }

            if (_log.Count > _rescanAt)
            {
                Rescan(limit);
            }
        }
    }

    /// <summary>Takes a step that has too many hashes on its own.</summary>
    public void PushMany(long step)
    {
        ManyThrough = step;
        _log.RemoveFirst(_log.Count, keepMemory: true);
        GiveUpTable();
        _rescanAt = RescanEvery;
    }

    /// <summary>Drops the repeats and moves <see cref="ManyThrough"/> as far as it can go, so that both depend on the keys alone.</summary>
    public void Settle()
    {
        if (HasTable || !(Count <= limit))
        {
            Rescan(limit);
        }
    }

    public void DropBefore(long step)
    {
        int gone = 0;
        for (ReadOnlySpan<(ulong Hash, long Step)> log = Entries; gone < log.Length && log[gone].Step < step; gone++)
        {
            _lastSeen.RemoveIf(log[gone].Hash, weight: log[gone].Step);
        }

        if (gone > 0)
        {
            _log.RemoveFirst(gone);
            _lastSeen.Trim();
        }

        if (ManyThrough != StepNumber.None && ManyThrough < step)
        {
            ManyThrough = StepNumber.None;
            Rescan(2 * limit);
        }
    }

    /// <summary>Reads the list from its end, drops the repeats, and finds out afresh whether the hashes are few.</summary>
    /// <param name="most">The most hashes to keep a table of.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rescan(int most)
    {
        Span<(ulong Hash, long Step)> log = _log.Items;
        int first = log.Length;
        if (!HasTable && log.Length > limit && _spareTable is HashTable spare)
        {
            _lastSeen = spare;
            _spareTable = null;
        }

        _lastSeen.Clear();
        for (int at = log.Length - 1; at >= 0 && _lastSeen.Count <= most; at--)
        {
            ref long lastSeen = ref _lastSeen.WeightOf(log[at].Hash);
            if (_lastSeen.Count > log.Length - first)
            {
                lastSeen = log[at].Step;
                log[--first] = log[at];
            }
        }

        if (_lastSeen.Count > most)
        {
            // The newest step that has too many together with those after it stays in the window longest.
            for (ManyThrough = log[^(limit + 1)].Step; first < log.Length && log[first].Step <= ManyThrough;)
            {
                first++;
            }
        }

        _log.RemoveFirst(first, keepMemory: ManyThrough != StepNumber.None);
        _rescanAt = _log.Count + RescanEvery;
        if (ManyThrough != StepNumber.None)
        {
            GiveUpTable();
        }
    }

    // The largest table that is worth keeping on a thread is that of the default accuracies.
    private void GiveUpTable()
    {
        if (HasTable && limit <= 8192)
        {
            _spareTable = _lastSeen;
            _lastSeen = new(weighted: true);
        }

        _lastSeen.Clear();
    }

    // Each new hash sets a mark, chosen by its bits. Nearly all old hashes then meet no mark, and need no search among the new ones.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PushByScan(long step, ReadOnlySpan<ulong> hashes)
    {
        Span<bool> marks = stackalloc bool[(int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(128 * hashes.Length, 16_384))];
        marks.Clear();
        int shift = 64 - BitOperations.Log2((uint)marks.Length);
        ulong salt = TableHash.Salt | 1;
        int old = _log.Count;
        for (int at = 0; at < hashes.Length; at++)
        {
            ref bool mark = ref marks[(int)((hashes[at] * salt) >> shift)];
            if (!mark || !hashes[..at].Contains(hashes[at]))
            {
                _log.Add((hashes[at], step));
            }

            mark = true;
        }

        // Repeats are mostly rare, so the entries between two of them move in one piece.
        Span<(ulong Hash, long Step)> log = _log.Items;
        int removed = 0;
        for (int at = old - 1; at >= -1; at--)
        {
            at = LastMarked(log[..(at + 1)], marks, salt, shift);
            if (at < 0 || hashes.Contains(log[at].Hash))
            {
                log[(at + 1)..(removed > 0 ? old : at + 1)].CopyTo(log[(at + 1 + removed)..]);
                removed += at < 0 ? 0 : 1;
                old = at;
            }
        }

        _log.RemoveFirst(removed);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static int LastMarked(ReadOnlySpan<(ulong Hash, long Step)> log, ReadOnlySpan<bool> marks, ulong salt, int shift)
    {
        int at = log.Length - 1;
        while (at >= 0 && !marks[(int)((log[at].Hash * salt) >> shift)])
        {
            at--;
        }

        return at;
    }
}
