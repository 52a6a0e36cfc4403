namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// Scratch memory that counts the frequent keys of a long run of blocks, so that each costs one increment and not one per row.
/// The sketch is linear, so adding their totals later gives the same counters, whichever keys happen to be held.
/// </summary>
internal sealed class HotKeys
{
    private const int Slots = 2048;

    // Both count blocks: how often a slot without hits is given to another key, and how often all hits are moved to the sketch.
    private const int AdmitInterval = 8;
    private const int EpochLength = 512;

    // If fewer than a quarter of an epoch's hashes are hits, the look-ups don't pay, and are skipped for the next 15 epochs.
    private const int PoorHitRatio = 4;
    private const int RestLength = 15 * EpochLength;

    private readonly SignSketch _sketch;
    private readonly Entry[] _entries = ArrayPool<Entry>.Shared.Rent(Slots);

    // The number of blocks so far in this epoch. It is negative while look-ups are skipped.
    private int _blocks;

    public HotKeys(SignSketch sketch)
    {
        _sketch = sketch;
        Array.Clear(_entries);
    }

    /// <summary>Counts the hashes that have a slot, and returns the others, possibly stored in <paramref name="scratch"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ulong> Sieve(ReadOnlySpan<ulong> hashes, Span<ulong> scratch)
    {
        if (++_blocks == EpochLength)
        {
            _blocks = MoveToSketch() * PoorHitRatio < EpochLength * HashBlock.Length ? -RestLength : 0;
        }

        if (_blocks <= 0)
        {
            return hashes;
        }

        ref Entry entries = ref MemoryMarshal.GetArrayDataReference(_entries);
        ref ulong missed = ref MemoryMarshal.GetReference(scratch[..hashes.Length]);
        nuint count = 0;
        foreach (ulong hash in hashes)
        {
            // Hits and misses run the same code, because a branch between them would often be mispredicted.
            ref Entry entry = ref Unsafe.Add(ref entries, (nuint)(hash % Slots));
            nuint hit = Unsafe.BitCast<bool, byte>(entry.Hash == hash);
            entry.Hits += (long)hit;
            Unsafe.Add(ref missed, count) = hash;
            count += hit ^ 1;
        }

        ReadOnlySpan<ulong> misses = scratch[..(int)count];
        if (_blocks % AdmitInterval == 0)
        {
            foreach (ulong hash in misses)
            {
                ref Entry entry = ref Unsafe.Add(ref entries, (nuint)(hash % Slots));
                ulong ifNoHits = (ulong)((entry.Hits - 1) >> 63);
                entry.Hash ^= (entry.Hash ^ hash) & ifNoHits;
            }
        }

        return misses;
    }

    /// <summary>Moves everything into the sketch, and gives the memory back.</summary>
    public void Close()
    {
        MoveToSketch();
        ArrayPool<Entry>.Shared.Return(_entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long MoveToSketch()
    {
        long total = 0;
        foreach (ref Entry entry in _entries.AsSpan(0, Slots))
        {
            if (entry.Hits > 0)
            {
                _sketch.Add(entry.Hash, entry.Hits);
                total += entry.Hits;
                entry.Hits = 0;
            }
        }

        return total;
    }

    private struct Entry
    {
        public ulong Hash;
        public long Hits;
    }
}
