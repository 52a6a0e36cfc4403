namespace Sketch.Linq.Sliding;

/// <summary>
/// A list that grows at its end and shrinks at its start, in one array whose size follows its length. It is a mutable struct, because
/// each of many groups has some: keep it in a field, and never copy it.
/// </summary>
internal struct SlidingList<T>()
{
    private T[] _items = [];
    private int _start;

    public int Count { readonly get; private set; }

    /// <summary>The items, the oldest first. The span is valid until the next change.</summary>
    public readonly Span<T> Items => _items.AsSpan(_start, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item) => Append(1)[0] = item;

    /// <summary>Adds room for some items, which the caller must fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Append(int count)
    {
        if (_start + Count + count > _items.Length)
        {
            MoveToFront(Count + count);
        }

        Count += count;
        return _items.AsSpan(_start + Count - count, count);
    }

    /// <summary>Set <paramref name="keepMemory"/> if the list will soon be as long again, so a smaller array is not worth it.</summary>
    public void RemoveFirst(int count, bool keepMemory = false)
    {
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>())
        {
            Items[..count].Clear();
        }

        _start += count;
        Count -= count;

        // The margin keeps a list that is emptied and refilled at every step from allocating each time.
        if (!keepMemory && _items.Length > 64 + (8L * Count))
        {
            _items = Items.ToArray();
            _start = 0;
        }
    }

    /// <summary>Only for items that hold no references, as it doesn't clear them.</summary>
    public void RemoveLast() => Count--;

    // At least a ninth of the array is left free, so each item is moved a few times at most.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveToFront(int needed)
    {
        T[] target = _items.Length >= needed + (needed / 8L) ? _items : new T[Math.Min(Array.MaxLength, needed + 1 + (needed / 3L))];
        Items.CopyTo(target);
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() && target == _items)
        {
            target.AsSpan(Count).Clear();
        }

        _items = target;
        _start = 0;
    }
}
