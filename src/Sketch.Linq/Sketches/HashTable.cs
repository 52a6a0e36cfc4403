namespace Sketch.Linq.Sketches;

/// <summary>
/// A set of hashes, each with a weight if asked for, in which sketches count exactly while they are small.
/// It is a mutable struct so that a one-key sketch is two objects: keep it in a field, and never copy it.
/// </summary>
internal struct HashTable(bool weighted)
{
    private const int SmallestCapacity = 4;

    // Linear probing over 2^n slots, where 0 marks a free slot. An extra slot at the end holds 1 if the hash 0 is present.
    private ulong[]? _slots;
    private long[]? _weights;

    public int Count { readonly get; private set; }

    private readonly int Capacity => _slots is null ? 0 : _slots.Length - 1;

    /// <summary>Adds the hash if it is new.</summary>
    /// <returns>The slot that holds the hash.</returns>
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

    /// <summary>Adds hashes until the table holds more than <paramref name="limit"/>, which is a power of two.</summary>
    /// <returns>The number of hashes that were read from the span.</returns>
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

            ulong[] slots = _slots!;
            int count = Count;
            int room = Math.Min(limit, Capacity / 2);
            ulong salt = TableHash.Salt;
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

    /// <summary>The weight of a hash, or 0 if it is absent. Unlike <see cref="WeightOf"/>, this never changes the table.</summary>
    public readonly long Find(ulong hash) => Count == 0 ? 0 : _weights![SlotOf(hash)];

    /// <summary>Starts to fetch the slot of a hash that is about to be looked up in a table with weights.</summary>
    public readonly void Expect(ulong hash)
    {
        if (Count > 0)
        {
            Prefetch.Ahead(ref _slots![HomeOf(hash)], bytes: 0);
            Prefetch.Ahead(ref _weights![HomeOf(hash)], bytes: 0);
        }
    }

    public readonly bool Contains(ulong hash) => Count > 0 && _slots![SlotOf(hash)] != 0;

    /// <summary>Removes a hash from a table with weights, if it is there and has the given weight.</summary>
    public void RemoveIf(ulong hash, long weight)
    {
        int slot = Count == 0 ? 0 : SlotOf(hash);
        if (Count == 0 || _slots![slot] == 0 || _weights![slot] != weight)
        {
            return;
        }

        // A search stops at a free slot, so each later entry of the run moves into the gap if its search would pass that.
        int mask = Capacity - 1;
        for (int next = (slot + 1) & mask; hash != 0 && _slots[next] != 0; next = (next + 1) & mask)
        {
            if (((next - HomeOf(_slots[next])) & mask) >= ((next - slot) & mask))
            {
                (_slots[slot], _weights[slot]) = (_slots[next], _weights[next]);
                slot = next;
            }
        }

        (_slots[slot], _weights[slot]) = (0, 0);
        Count--;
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

    /// <summary>
    /// Copies as many entries as fit, starting at <paramref name="slot"/>, and advances it past them. A table without weights leaves
    /// <paramref name="weights"/> untouched.
    /// </summary>
    /// <returns>The number of entries copied, which is 0 at the end of the table.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly int CopyEntries(ref int slot, Span<ulong> hashes, Span<long> weights)
    {
        ReadOnlySpan<ulong> slots = Count == 0 ? [] : _slots;
        long[]? held = _weights;
        int at = slot;
        int count = 0;
        for (int length; held is null && (length = Math.Min(hashes.Length - count, slots.Length - 1 - at)) >= 32; at += length)
        {
            // Subtracting 1 wraps a free slot to ulong.MaxValue, which the limit filters out. Adding 1 restores the hashes.
            int kept = LaneLoop.Map<Plus>(slots.Slice(at, length), hashes[count..], ulong.MaxValue, 0, limit: ulong.MaxValue - 1);
            count += LaneLoop.Map<Plus>(hashes.Slice(count, kept), hashes[count..], 1);
        }

        for (; at < slots.Length && count < hashes.Length; at++)
        {
            // Every slot is copied and only the taken ones are counted, because a branch here would often be mispredicted.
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
            slot = mask + 1;
            hash = 1;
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

    private readonly int HomeOf(ulong hash) => (int)(TableHash.Scatter(hash, TableHash.Salt) >> 33) & (Capacity - 1);

    /// <summary>Gives the slot that has a hash, or else the free one where it would go. The hash 0 has the last slot to itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int SlotOf(ulong hash)
    {
        int slot = hash == 0 ? Capacity : HomeOf(hash);
        while (hash != 0 && _slots![slot] != 0 && _slots[slot] != hash)
        {
            slot = (slot + 1) & (Capacity - 1);
        }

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
