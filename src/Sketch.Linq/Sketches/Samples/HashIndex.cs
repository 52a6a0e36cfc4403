namespace Sketch.Linq.Sketches.Samples;

/// <summary>Finds a hash in the caller's list of up to four million. It is a mutable struct, so keep it in a field.</summary>
internal struct HashIndex()
{
    private const int PlaceBits = 22;
    private const uint PlaceMask = (1 << PlaceBits) - 1;

    // One vector comparison checks a whole bucket, which avoids an unpredictable loop. A full bucket spills into the next.
    private const int SlotsPerBucket = 8;

    // A slot is 0 if free. Otherwise its low bits are a list index, and its high bits a tag from the hash that rules out most mismatches.
    private uint[] _slots = [];

    public bool IsBuilt { readonly get; private set; }

    /// <summary>Indexes a list that will grow to at most <paramref name="capacity"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(ReadOnlySpan<ulong> hashes, int capacity)
    {
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(SlotsPerBucket, capacity + (capacity / 2) + 1));
        _slots = _slots.Length == length ? _slots : GC.AllocateUninitializedArray<uint>(length);
        Array.Clear(_slots);
        for (int place = 0; place < hashes.Length; place++)
        {
            Add(hashes[place], place);
        }

        IsBuilt = true;
    }

    /// <summary>Marks the index as stale after the caller has reordered or resized the list.</summary>
    public void Invalidate() => IsBuilt = false;

    /// <returns>The hash's index in the list, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Find(ulong hash, ulong[] hashes)
    {
        for ((int at, uint tag) = Start(hash); ; at += SlotsPerBucket)
        {
            Span<uint> slots = BucketAt(at);
            for (uint found = SlotsWith(tag, slots); found != 0; found &= found - 1)
            {
                int place = (int)(slots[BitOperations.TrailingZeroCount(found)] & PlaceMask);
                if (hashes[place] == hash)
                {
                    return place;
                }
            }

            if (slots[^1] == 0)
            {
                return -1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(ulong hash, int place)
    {
        (int at, uint tag) = Start(hash);
        Span<uint> slots = BucketAt(at);
        while (slots[^1] != 0)
        {
            slots = BucketAt(at += SlotsPerBucket);
        }

        slots[BitOperations.TrailingZeroCount(SlotsWith(tag: 0, slots))] = tag | (uint)place;
    }

    /// <returns>A mask with a bit set for each slot that has the tag.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint SlotsWith(uint tag, ReadOnlySpan<uint> slots) =>
        Vector256.Equals(Vector256.Create(slots) & Vector256.Create(~PlaceMask), Vector256.Create(tag)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int At, uint Tag) Start(ulong hash)
    {
        ulong mixed = TableHash.Scatter(hash, TableHash.Salt);
        return ((int)(mixed >> 41), ((uint)mixed & ~PlaceMask) | (1u << PlaceBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Span<uint> BucketAt(int at) => _slots.AsSpan(at & (_slots.Length - SlotsPerBucket), SlotsPerBucket);
}
