namespace Sketch.Linq.Sliding;

/// <summary>
/// Slides a sample of the least hashes. It keeps each hash with the step in which it was last seen, until it expires or is beaten. A
/// hash is beaten once there are more smaller ones than the sample holds, all at least as new, as it can then never be sampled again.
/// </summary>
/// <remarks>
/// The entries are in the order of their steps, so those that expire are at the front. The sample is the entries up to a limit. As
/// entries come and go, the limit moves by a few places, and two heaps of the entries near it say which are next.
/// </remarks>
/// <param name="size">How many hashes the sample holds.</param>
internal abstract class SampleSlider<TState, TPayload>(int size) : Slider<TState>
{
    private readonly SampleLog<TPayload> _log = new();

    // The places of the entries that are near the limit: those in the sample by falling hash, and the others by rising hash.
    private readonly PriorityQueue<int, ulong> _nearBelow = new();
    private readonly PriorityQueue<int, ulong> _nearAbove = new();
    private (ulong From, ulong To) _near = (0, ulong.MaxValue);

    // A cut below the limit makes that stale. The heaps can't step past a cut, so the limit is then found afresh.
    private ulong _limit = ulong.MaxValue;
    private bool _isLimitStale;

    /// <summary>How many hashes are in the sample, after <see cref="UpdateLimit"/>.</summary>
    protected int Count { get; private set; }

    /// <summary>The steps before this one have been dropped.</summary>
    protected long FirstStep { get; private set; } = StepNumber.None;

    protected Span<SampleEntry<TPayload>> Entries => _log.Entries;

    public override void DropBefore(long step)
    {
        FirstStep = Math.Max(FirstStep, step);
        while (_log.TryTakeOldest(before: step, out SampleEntry<TPayload> entry))
        {
            Retire(in entry);
        }

        if (_log.IsMostlyEmpty)
        {
            Compact();
        }
    }

    public sealed override void CopyTo(TState total, long firstStep)
    {
        ulong limit = _log.Entries is [var oldest, ..] && oldest.Step >= firstStep ? UpdateLimit() : ulong.MaxValue;
        foreach (ref readonly SampleEntry<TPayload> entry in _log.Entries)
        {
            if (entry.Kind != EntryKind.Replaced && entry.Step >= firstStep && (entry.Hash <= limit || entry.Hash - 1 == limit))
            {
                Restore(total, entry.Hash <= limit ? entry : entry with { Kind = EntryKind.Cut }, firstStep);
            }
        }
    }

    public sealed override void Write(StateWriter writer)
    {
        Compact();
        writer.Number(_log.Entries.Length);
        long step = StepNumber.None;
        foreach (ref readonly SampleEntry<TPayload> entry in _log.Entries)
        {
            writer.Byte((entry.Kind == EntryKind.Cut ? 1 : 0) | (entry.Step != step ? 2 : 0));
            if (entry.Step != step)
            {
                writer.Step(step = entry.Step);
            }

            writer.UInt64(entry.Hash);
            if (entry.Kind == EntryKind.Seen)
            {
                WritePayload(writer, in entry);
            }
        }
    }

    public sealed override void Load(ref StateReader reader)
    {
        for (long count = reader.Length("number of sampled hashes"), step = StepNumber.None; count > 0; count--)
        {
            long marks = reader.Number("mark of a sampled hash", step == StepNumber.None ? 2 : 0, 3);
            step = marks >= 2 ? reader.Step(after: step) : step;
            ulong hash = reader.Bytes.UInt64();
            if (marks % 2 == 0)
            {
                Add(step, hash, ReadPayload(ref reader, hash));
            }
            else
            {
                reader.Require(hash > 0, "a sample ends before it begins");
                AddCut(step, hash - 1);
            }
        }
    }

    /// <summary>Starts to fetch what is needed for a later hash of a list, as the table is too large for the processor's cache.</summary>
    protected void LookAhead(ReadOnlySpan<ulong> hashes, int at) => _log.Expect(hashes[Math.Min(at + 12, hashes.Length - 1)]);

    protected bool TryFind(ulong hash, out SampleEntry<TPayload> entry)
    {
        entry = _log.Find(hash) is int place and >= 0 ? _log[place] : default;
        return entry.Kind == EntryKind.Seen;
    }

    /// <summary>Adds a hash, in place of any entry that it has.</summary>
    protected void Add(long step, ulong hash, TPayload payload)
    {
        Append(new(hash, step, payload, EntryKind.Seen));
        if (hash <= _limit)
        {
            Enter(hash, payload, sign: 1);
        }
    }

    /// <summary>Notes the limit of a step's own sample. No window that holds the step can have a higher one.</summary>
    protected void AddCut(long step, ulong limit)
    {
        if (limit != ulong.MaxValue)
        {
            Append(new(limit + 1, step, default!, EntryKind.Cut));
            _isLimitStale |= limit < _limit;
        }
    }

    /// <summary>Brings the sample up to date.</summary>
    /// <returns>The greatest hash that it takes, which is just below the least one that it has no room for.</returns>
    protected ulong UpdateLimit()
    {
        while (!_isLimitStale && Count > size && TryPeek(_nearBelow, out int place))
        {
            _nearBelow.Dequeue();
            MoveLimit(place, _log[place].Hash - 1, sign: -1);
        }

        while (!_isLimitStale && Count <= size && TryPeek(_nearAbove, out int place))
        {
            if (Count == size || _log[place].Kind == EntryKind.Cut)
            {
                return _limit = _log[place].Hash - 1;
            }

            _nearAbove.Dequeue();
            MoveLimit(place, _log[place].Hash, sign: 1);
        }

        // Without a next entry in the heaps, either the sample has every hash, or the limit has left the range that they cover.
        return !_isLimitStale && Count <= size && _near.To == ulong.MaxValue ? _limit = ulong.MaxValue : FindLimitAfresh();
    }

    /// <summary>Runs when a hash enters the sample, with the sign 1, and when it leaves, with the sign -1.</summary>
    protected abstract void OnSampled(ulong hash, TPayload payload, int sign);

    /// <summary>Runs when a payload is dropped for good.</summary>
    protected virtual void Release(TPayload payload)
    {
    }

    /// <summary>Adds an entry, as far as it is from the first step on, to a sample of the caller's.</summary>
    protected abstract void Restore(TState total, in SampleEntry<TPayload> entry, long firstStep);

    protected abstract void WritePayload(StateWriter writer, in SampleEntry<TPayload> entry);

    protected abstract TPayload ReadPayload(ref StateReader reader, ulong hash);

    private void Append(in SampleEntry<TPayload> entry)
    {
        if (_log.IsFull)
        {
            Compact();
        }

        Watch(_log.Add(in entry, out SampleEntry<TPayload> replaced), entry.Hash);
        Retire(in replaced);
    }

    private void Enter(ulong hash, TPayload payload, int sign)
    {
        Count += sign;
        OnSampled(hash, payload, sign);
    }

    private void Retire(in SampleEntry<TPayload> entry)
    {
        if (entry.Kind == EntryKind.Seen)
        {
            if (entry.Hash <= _limit)
            {
                Enter(entry.Hash, entry.Payload, sign: -1);
            }

            Release(entry.Payload);
        }
    }

    private void MoveLimit(int place, ulong limit, int sign)
    {
        _limit = limit;
        Enter(_log[place].Hash, _log[place].Payload, sign);
        Watch(place, _log[place].Hash);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Watch(int place, ulong hash)
    {
        // One comparison, which is nearly always false, stands for two of which the processor could predict neither.
        if (hash - _near.From <= _near.To - _near.From && !_isLimitStale)
        {
            (hash <= _limit ? _nearBelow : _nearAbove).Enqueue(place, hash <= _limit ? ~hash : hash);
        }
    }

    // An entry that has expired or was replaced stays in its heap until it comes to the top.
    private bool TryPeek(PriorityQueue<int, ulong> heap, out int place)
    {
        while (heap.TryPeek(out place, out _) && _log[place].Kind == EntryKind.Replaced)
        {
            heap.Dequeue();
        }

        return heap.Count > 0;
    }

    private void Compact()
    {
        _log.DropBeaten(size, entry => Retire(in entry));
        RefillHeaps();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong FindLimitAfresh()
    {
        ulong before = _limit;
        _limit = _log.LimitFor(size);
        foreach (ref readonly SampleEntry<TPayload> entry in _log.Entries)
        {
            if (entry.Hash <= before != entry.Hash <= _limit && entry.Kind == EntryKind.Seen)
            {
                Enter(entry.Hash, entry.Payload, entry.Hash <= _limit ? 1 : -1);
            }
        }

        _isLimitStale = false;
        RefillHeaps();
        return _limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RefillHeaps()
    {
        // Hashes are spread evenly, so a sixteenth of the limit holds about a sixteenth of the sample.
        ulong reach = size < 256 ? ulong.MaxValue : _limit / 16;
        _near = (_limit - Math.Min(reach, _limit), _limit + Math.Min(reach, ~_limit));
        _nearBelow.Clear();
        _nearAbove.Clear();
        int place = _log.FirstPlace;
        foreach (ref readonly SampleEntry<TPayload> entry in _log.Entries)
        {
            Watch(place++, entry.Hash);
        }
    }
}
