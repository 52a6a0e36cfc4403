namespace Sketch.Linq.Sliding;

internal enum EntryKind : byte
{
    /// <summary>The entry no longer counts: it has expired, or its hash has a later one.</summary>
    Replaced,

    /// <summary>The hash was in the step's sample, and has a payload.</summary>
    Seen,

    /// <summary>The hash was the least that the step's sample had no room for, so it has no payload.</summary>
    Cut,
}

internal record struct SampleEntry<TPayload>(ulong Hash, long Step, TPayload Payload, EntryKind Kind);

/// <summary>The entries of a <see cref="SampleSlider{TState, TPayload}"/> in the order of their steps, with an index by hash.</summary>
/// <remarks>An entry keeps its place until <see cref="DropBeaten"/>, so nothing is ever removed from the index.</remarks>
internal sealed class SampleLog<TPayload>
{
    private SampleEntry<TPayload>[] _entries = [];
    private int _end;

    // A table with linear probing, where 0 is a free slot. The low bits of a slot are the place of a hash's last entry plus one. The
    // others are bits of that hash, which save most looks at entries that have another.
    private int[] _index = [0];

    public int FirstPlace { get; private set; }

    public Span<SampleEntry<TPayload>> Entries => _entries.AsSpan(FirstPlace.._end);

    public bool IsFull => _end == _entries.Length;

    public bool IsMostlyEmpty => _entries.Length > 64 + (4L * (_end - FirstPlace));

    private int Mask => _index.Length - 1;

    public ref SampleEntry<TPayload> this[int place] => ref _entries[place];

    /// <summary>Starts to fetch the slot of a hash that is about to be looked up.</summary>
    public void Expect(ulong hash) => Prefetch.Ahead(ref _index[BitsOf(hash) & Mask], bytes: 0);

    /// <returns>The place of the hash's last entry, or -1.</returns>
    public int Find(ulong hash) => (SlotOf(hash) & Mask) - 1;

    /// <summary>Adds an entry to a log that is not full, in place of any earlier one of its hash.</summary>
    /// <returns>Its place.</returns>
    public int Add(in SampleEntry<TPayload> entry, out SampleEntry<TPayload> replaced)
    {
        ref int slot = ref SlotOf(entry.Hash);
        replaced = slot == 0 ? default : Take((slot & Mask) - 1);
        _entries[_end] = entry;
        slot = (BitsOf(entry.Hash) & ~Mask) | ++_end;
        return _end - 1;
    }

    public bool TryTakeOldest(long before, out SampleEntry<TPayload> entry)
    {
        bool isOld = FirstPlace < _end && _entries[FirstPlace].Step < before;
        entry = isOld ? Take(FirstPlace++) : default;
        return isOld;
    }

    /// <summary>Gives the limit of a sample of the log: just below the first hash that doesn't fit, or below the least cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong LimitFor(int size)
    {
        ulong[] hashes = ArrayPool<ulong>.Shared.Rent(Entries.Length);
        ulong limit = ulong.MaxValue;
        int count = 0;
        foreach (ref readonly SampleEntry<TPayload> entry in Entries)
        {
            hashes[count] = entry.Hash;
            count += entry.Kind == EntryKind.Seen ? 1 : 0;
            limit = entry.Kind == EntryKind.Cut ? Math.Min(limit, entry.Hash - 1) : limit;
        }

        limit = count > size ? Math.Min(limit, Selection.At(hashes.AsSpan(0, count), size) - 1) : limit;
        ArrayPool<ulong>.Shared.Return(hashes);
        return limit;
    }

    /// <summary>Drops the entries that no longer count or that can never be sampled again, and makes room for more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropBeaten(int size, Action<SampleEntry<TPayload>> onBeaten)
    {
        // We go from the newest entry back. The bar is the least hash that doesn't fit among those so far, and is lowered in batches.
        int batch = Math.Min(Entries.Length, size + (size / 2) + 2);
        ulong[] least = ArrayPool<ulong>.Shared.Rent(2 * batch);
        ulong bar = ulong.MaxValue;
        int count = 0;
        int first = _end;
        for (int place = _end - 1; place >= FirstPlace; place--)
        {
            ref SampleEntry<TPayload> entry = ref _entries[place];
            if (entry.Kind == EntryKind.Replaced || entry.Hash > bar)
            {
                onBeaten(entry);
                continue;
            }

            _entries[--first] = entry;
            least[count++] = entry.Hash;
            if (count == batch && count > size)
            {
                least.AsSpan(0, count).CopyTo(least.AsSpan(batch));
                bar = Selection.At(least.AsSpan(batch, count), size);
                count = LaneLoop.Map<Unchanged>(least.AsSpan(0, count), least, 0, 0, bar);
            }
        }

        ArrayPool<ulong>.Shared.Return(least);
        MoveToFront(_entries.AsSpan(first.._end));
    }

    private SampleEntry<TPayload> Take(int place)
    {
        SampleEntry<TPayload> entry = _entries[place];
        _entries[place] = entry with { Payload = default!, Kind = EntryKind.Replaced };
        return entry;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveToFront(ReadOnlySpan<SampleEntry<TPayload>> kept)
    {
        int roomy = 2 + kept.Length + (3 * kept.Length / 4);
        if (_entries.Length <= kept.Length + (kept.Length / 2) || _entries.Length > 2 * roomy)
        {
            _entries = new SampleEntry<TPayload>[roomy];
            _index = new int[BitOperations.RoundUpToPowerOf2((uint)(roomy + (roomy / 4) + 1))];
        }

        kept.CopyTo(_entries);
        _entries.AsSpan(kept.Length..Math.Clamp(_end, kept.Length, _entries.Length)).Clear();
        (FirstPlace, _end) = (0, kept.Length);

        Array.Clear(_index);
        for (int place = 0; place < kept.Length; place++)
        {
            Expect(_entries[Math.Min(place + 16, kept.Length - 1)].Hash);
            SlotOf(_entries[place].Hash) = (BitsOf(_entries[place].Hash) & ~Mask) | (place + 1);
        }
    }

    private static int BitsOf(ulong hash) => (int)(TableHash.Scatter(hash, TableHash.Salt) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(ulong hash)
    {
        int[] index = _index;
        int mask = index.Length - 1;
        for (int bits = BitsOf(hash), at = bits & mask; ; at = (at + 1) & mask)
        {
            if (index[at] == 0 || (((index[at] ^ bits) & ~mask) == 0 && _entries[(index[at] & mask) - 1].Hash == hash))
            {
                return ref index[at];
            }
        }
    }
}
