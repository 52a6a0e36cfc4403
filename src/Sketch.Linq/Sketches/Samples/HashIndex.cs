using System.Runtime.Intrinsics;
using Sketch.Linq.Hashing;

namespace Sketch.Linq.Sketches.Samples;

/// <summary>Finds a hash's place in a list of up to four million that the caller holds. Keep it in a field.</summary>
internal struct HashIndex()
{
    private const int PlaceBits = 22;
    private const uint PlaceMask = (1 << PlaceBits) - 1;

    // A bucket's slots are compared at once, as how many of them are taken is a coin toss. A full one spills into the next.
    private const int Bucket = 8;

    // A slot is 0, or a place under a tag: more bits of the hash, which save most looks at the list.
    private uint[] _slots = [];

    public bool IsBuilt { readonly get; private set; }

    /// <summary>Indexes a list that will grow to at most <paramref name="capacity"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(ReadOnlySpan<ulong> hashes, int capacity)
    {
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(Bucket, capacity + (capacity / 2) + 1));
        if (length == _slots.Length)
        {
            Array.Clear(_slots);
        }
        else
        {
            _slots = new uint[length];
        }

        for (int place = 0; place < hashes.Length; place++)
        {
            Add(hashes[place], place);
        }

        IsBuilt = true;
    }

    /// <summary>Says that the list has changed behind its back.</summary>
    public void Invalidate() => IsBuilt = false;

    /// <returns>The place, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Find(ulong hash, ulong[] hashes)
    {
        for ((int at, uint tag) = Start(hash); ; at += Bucket)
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
            slots = BucketAt(at += Bucket);
        }

        slots[BitOperations.TrailingZeroCount(SlotsWith(tag: 0, slots))] = tag | (uint)place;
    }

    /// <returns>A bit for each.</returns>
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
    private readonly Span<uint> BucketAt(int at) => _slots.AsSpan(at & (_slots.Length - Bucket), Bucket);
}
