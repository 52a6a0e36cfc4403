using Sketch.Linq.Hashing;
using Sketch.Linq.Sketches;
using Sketch.Linq.Vectors;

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

    // A table with linear probing. A slot has the place of a hash's last entry plus one, or 0 if it is free.
    private int[] _index = [0];

    public int FirstPlace { get; private set; }

    public ReadOnlySpan<SampleEntry<TPayload>> Entries => _entries.AsSpan(FirstPlace.._end);

    public bool IsFull => _end == _entries.Length;

    public bool IsMostlyEmpty => _entries.Length > 64 + (4L * (_end - FirstPlace));

    public ref readonly SampleEntry<TPayload> this[int place] => ref _entries[place];

    /// <returns>The place of the hash's last entry, or -1.</returns>
    public int Find(ulong hash) => SlotOf(hash) - 1;

    /// <summary>Adds an entry to a log that is not full, in place of any earlier one of its hash.</summary>
    /// <returns>Its place.</returns>
    public int Add(in SampleEntry<TPayload> entry, out SampleEntry<TPayload> replaced)
    {
        ref int slot = ref SlotOf(entry.Hash);
        replaced = slot == 0 ? default : Take(slot - 1);
        _entries[_end] = entry;
        return (slot = ++_end) - 1;
    }

    /// <summary>Moves the entry of a hash to the end of a log that is not full.</summary>
    /// <returns>Its new place, or null if the hash has no entry with a payload.</returns>
    public int? TryRenew(long step, ulong hash)
    {
        ref int slot = ref SlotOf(hash);
        if (slot == 0 || _entries[slot - 1].Kind != EntryKind.Seen)
        {
            return null;
        }

        _entries[_end] = Take(slot - 1) with { Step = step };
        return (slot = ++_end) - 1;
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

    /// <summary>Drops the entries that no longer count or that can never be sampled again, and makes room for half as many more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropBeaten(int size, Action<SampleEntry<TPayload>> onBeaten)
    {
        // We go from the newest entry back. The bar is the least hash that doesn't fit among those so far, and is lowered in batches.
        int batch = Math.Min(Entries.Length, size + (size / 4) + 2);
        ulong[] least = ArrayPool<ulong>.Shared.Rent(2 * batch);
        ulong bar = ulong.MaxValue;
        int count = 0;
        int first = _end;
        for (int place = _end - 1; place >= FirstPlace; place--)
        {
            SampleEntry<TPayload> entry = _entries[place];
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
        int roomy = 2 + kept.Length + (kept.Length / 2);
        if (_entries.Length <= kept.Length + (kept.Length / 4) || _entries.Length > 2 * roomy)
        {
            _entries = new SampleEntry<TPayload>[roomy];
            _index = new int[BitOperations.RoundUpToPowerOf2((uint)(roomy + (roomy / 2)))];
        }

        kept.CopyTo(_entries);
        _entries.AsSpan(kept.Length).Clear();
        (FirstPlace, _end) = (0, kept.Length);

        // The hashes all differ, so each takes the first free slot, and no entry needs a look.
        int[] index = _index;
        Array.Clear(index);
        for (int place = 0; place < kept.Length; place++)
        {
            int slot = HomeOf(_entries[place].Hash);
            while (index[slot] != 0)
            {
                slot = (slot + 1) & (index.Length - 1);
            }

            index[slot] = place + 1;
        }
    }

    private int HomeOf(ulong hash) => (int)(TableHash.Scatter(hash, TableHash.Salt) >> 33) & (_index.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(ulong hash)
    {
        int slot = HomeOf(hash);
        while (_index[slot] != 0 && _entries[_index[slot] - 1].Hash != hash)
        {
            slot = (slot + 1) & (_index.Length - 1);
        }

        return ref _index[slot];
    }
}
