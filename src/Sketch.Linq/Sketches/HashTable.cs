using Sketch.Linq.Hashing;
using Sketch.Linq.Vectors;

namespace Sketch.Linq.Sketches;

/// <summary>
/// A set of hashes, each with a weight if asked for, in which sketches count exactly while they are small.
/// It is a mutable struct so that a one-key sketch is two objects: keep it in a field, and never copy it.
/// </summary>
internal struct HashTable(bool weighted)
{
    private const int SmallestCapacity = 4;

    // A power of two of slots for linear probing, where 0 means free. One more slot at the end is 1 if the hash 0 is present.
    private ulong[]? _slots;
    private long[]? _weights;

    public int Count { readonly get; private set; }

    private readonly int Capacity => _slots is null ? 0 : _slots.Length - 1;

    /// <summary>Adds the hash if it is new.</summary>
    /// <returns>Its slot.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ulong hash)
    {
        if (_slots is null || Count > _slots.Length >> 1)
        {
            Resize(Math.Max(SmallestCapacity, 2 * Capacity));
        }

        int count = Count;
        int slot = Insert(_slots!, hash, TableHash.Salt, ref count);
        Count = count;
        return slot;
    }

    /// <summary>Adds hashes until there are more than <paramref name="limit"/>, which is a power of two.</summary>
    /// <returns>How many it took.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddUntilOver(int limit, ReadOnlySpan<ulong> hashes)
    {
        int taken = 0;
        while (taken < hashes.Length && Count <= limit)
        {
            if (_slots is null || Count > Capacity / 2)
            {
                Resize(Math.Clamp(4 * Capacity, SmallestCapacity, 2 * limit));
            }

            (ulong[] slots, int count, int room, ulong salt) = (_slots!, Count, Math.Min(limit, Capacity / 2), TableHash.Salt);
            for (; taken < hashes.Length && count <= room; taken++)
            {
                Insert(slots, hashes[taken], salt, ref count);
            }

            Count = count;
        }

        return taken;
    }

    /// <summary>The weight of a hash, which is added with weight 0 if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref long WeightOf(ulong hash)
    {
        int slot = Add(hash);
        return ref _weights![slot];
    }

    /// <summary>The weight of a hash, or 0 if it is not here. It writes nothing.</summary>
    public readonly long Find(ulong hash)
    {
        if (Count == 0)
        {
            return 0;
        }

        // A free slot weighs 0, and the hash 0 has the last one to itself.
        int mask = Capacity - 1, slot = hash == 0 ? Capacity : (int)(TableHash.Scatter(hash, TableHash.Salt) >> 33) & mask;
        while (hash != 0 && _slots![slot] != 0 && _slots[slot] != hash)
        {
            slot = (slot + 1) & mask;
        }

        return _weights![slot];
    }

    /// <summary>Makes room for <paramref name="count"/> hashes in all.</summary>
    public void Reserve(int count)
    {
        if (2 * count > Capacity)
        {
            Resize(CapacityFor(count));
        }
    }

    /// <summary>Shrinks a table that was reserved for many keys and got few.</summary>
    public void Trim()
    {
        if (Capacity > 4 * CapacityFor(Count))
        {
            Resize(CapacityFor(Count));
        }
    }

    public void Clear(bool keepMemory = true)
    {
        if (!keepMemory)
        {
            this = new(weighted);
        }
        else if (Count > 0)
        {
            _slots.AsSpan().Clear();
            _weights.AsSpan().Clear();
            Count = 0;
        }
    }

    /// <summary>Copies as many entries as fit from a slot on, and moves it past them. Weights are left alone if there are none.</summary>
    /// <returns>How many it copied, which is 0 at the end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly int CopyEntries(ref int slot, Span<ulong> hashes, Span<long> weights)
    {
        ReadOnlySpan<ulong> slots = Count == 0 ? [] : _slots;
        (int at, int count, long[]? held) = (slot, 0, _weights);
        for (int length; held is null && (length = Math.Min(hashes.Length - count, slots.Length - 1 - at)) >= 32; at += length)
        {
            // Less 1, a free slot is the largest value, which the lanes can drop.
            int kept = LaneLoop.Map<Plus>(slots.Slice(at, length), hashes[count..], ulong.MaxValue, 0, limit: ulong.MaxValue - 1);
            count += LaneLoop.Map<Plus>(hashes.Slice(count, kept), hashes[count..], 1);
        }

        for (; at < slots.Length && count < hashes.Length; at++)
        {
            // No branch on whether a slot is taken, as that is a coin toss.
            hashes[count] = at == slots.Length - 1 ? 0 : slots[at];
            if (held is not null)
            {
                weights[count] = held[at];
            }

            count += slots[at] != 0 ? 1 : 0;
        }

        slot = at;
        return count;
    }

    /// <summary>The entries, in an order that differs between processes.</summary>
    public readonly Enumerator GetEnumerator() => new(Count == 0 ? [] : _slots!, _weights);

    private static int CapacityFor(int count) => Math.Max(SmallestCapacity, (int)BitOperations.RoundUpToPowerOf2((uint)(2 * count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Insert(ulong[] slots, ulong hash, ulong salt, ref int count)
    {
        int mask = slots.Length - 2;
        int slot = (int)(TableHash.Scatter(hash, salt) >> 33) & mask;
        if (hash == 0)
        {
            (slot, hash) = (mask + 1, 1);
        }

        while (slots[slot] != 0)
        {
            if (slots[slot] == hash)
            {
                return slot;
            }

            slot = (slot + 1) & mask;
        }

        slots[slot] = hash;
        count++;
        return slot;
    }

    private void Resize(int capacity)
    {
        Enumerator old = GetEnumerator();
        _slots = new ulong[capacity + 1];
        _weights = weighted ? new long[capacity + 1] : null;
        Count = 0;
        while (old.MoveNext())
        {
            int slot = Add(old.Current.Hash);
            _weights?[slot] = old.Current.Weight;
        }
    }

    public struct Enumerator(ulong[] slots, long[]? weights)
    {
        private int _slot = -1;

        public readonly (ulong Hash, long Weight) Current =>
            (_slot == slots.Length - 1 ? 0 : slots[_slot], weights is null ? 0 : weights[_slot]);

        public bool MoveNext()
        {
            while (++_slot < slots.Length)
            {
                if (slots[_slot] != 0)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
