namespace Sketch.Linq.Sketches;

/// <summary>
/// Keeps the smallest distinct values of a stream: all those below a cut, which falls to the smallest value that did not fit. New values
/// wait in a hash table, which absorbs repeats, and are merged into a sorted array in batches.
/// </summary>
/// <remarks>It takes over <paramref name="sorted"/>, which holds distinct values in rising order, below a first cut above 0.</remarks>
internal sealed class LeastValues(int kept, ulong cut, ulong[] sorted)
{
    /// <summary>Covers a sorted value and its share of the waiting table: two slots each for up to 4/3 as many values.</summary>
    public const int MostBytesPerValue = 4 * sizeof(ulong);

    private const int MostRecent = 1024;

    private int _kept = kept;
    private ulong _cut = sorted.Length > kept ? sorted[kept] : cut;
    private ulong[] _sorted = sorted.Length > kept ? sorted[..kept] : sorted;
    private int _count = Math.Min(sorted.Length, kept);
    private HashTable _waiting;
    private bool _hasManyRepeats;
    private bool _isReused;

    // Kept values that are not yet in _sorted, in rising order. They spare frequent reads from shifting that large array each time.
    private List<ulong>? _recent;

    /// <summary>Values above this would be ignored. It is cheaper to read than <see cref="Cut"/>, but may be too high.</summary>
    public ulong Limit => _cut - 1;

    public ulong Cut => Updated()._cut;

    public int Count => Updated()._count + Recent.Length;

    public ulong Largest => Math.Max(Updated()._count > 0 ? _sorted[_count - 1] : 0, Recent is [.., ulong last] ? last : 0);

    /// <summary>The kept values, in rising order.</summary>
    public ReadOnlySpan<ulong> Values => Settle()._sorted.AsSpan(0, _count);

    private ReadOnlySpan<ulong> Recent => CollectionsMarshal.AsSpan(_recent);

    private int Batch => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, _kept / 3)) << (_hasManyRepeats ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(ulong value)
    {
        if (value < _cut)
        {
            Admit(new(in value));
        }
    }

    /// <summary>Offers up to <see cref="HashBlock.Length"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(ReadOnlySpan<ulong> values)
    {
        Unsafe.SkipInit(out HashBlock block);
        Span<ulong> below = block.Take(values.Length);
        Admit(below[..LaneLoop.Map<Unchanged>(values, below, 0, 0, Limit)]);
    }

    /// <summary>Adds the values of <paramref name="other"/>, and ends with the lower cut and the smaller capacity of the two.</summary>
    public void Merge(LeastValues other)
    {
        _cut = Math.Min(Settle().Cut, other.Settle().Cut);
        _kept = Math.Min(_kept, other._kept);
        _count = SortedValues.CountBelow(Values, _cut);
        Join(other.Values);
    }

    /// <summary>Starts afresh, with distinct values below the cut in rising order, or with none.</summary>
    public void Reset(int kept, ulong cut, ReadOnlySpan<ulong> values = default)
    {
        _waiting.Clear();
        _kept = kept;
        _cut = cut;
        _count = 0;
        _recent = null;
        _isReused = true;
        Join(values);
    }

    /// <summary>Merges all pending values into the sorted array. Reads then write nothing until another value is offered.</summary>
    public LeastValues Settle()
    {
        if (_waiting.Count > 0 || _recent is not null)
        {
            JoinWaiting();

            // A window resets and refills its steps, so an instance that was reset before keeps its table's memory.
            _waiting.Clear(keepMemory: _isReused);
        }

        return this;
    }

    /// <summary>Brings the count and the cut up to date.</summary>
    private LeastValues Updated()
    {
        if (_waiting.Count == 0)
        {
            return this;
        }

        if (_waiting.Count > MostRecent - Recent.Length || _count < MostRecent)
        {
            return Settle();
        }

        List<ulong> recent = _recent ??= [];
        foreach ((ulong value, _) in _waiting)
        {
            if (value < _cut && _sorted.AsSpan(0, _count).BinarySearch(value) < 0 && recent.BinarySearch(value) is int at and < 0)
            {
                recent.Insert(~at, value);
            }
        }

        while (_count + recent.Count > _kept)
        {
            if (_count > 0 && _sorted[_count - 1] > recent[^1])
            {
                _cut = _sorted[--_count];
            }
            else
            {
                _cut = recent[^1];
                recent.RemoveAt(recent.Count - 1);
            }
        }

        _waiting = default;
        return this;
    }

    private void Admit(ReadOnlySpan<ulong> values)
    {
        while (!(values = values[_waiting.AddUntilOver(Batch, values)..]).IsEmpty)
        {
            (int, ulong) before = (_count, _cut);
            JoinWaiting();
            _waiting.Clear();
            _hasManyRepeats |= before == (_count, _cut);
        }
    }

    private void JoinWaiting()
    {
        Join(Recent);
        _recent = null;
        int count = _waiting.Count;
        int slot = 0;
        ulong[] scratch = ArrayPool<ulong>.Shared.Rent(2 * count);
        _waiting.CopyEntries(ref slot, scratch.AsSpan(count, count), []);
        SortedValues.Sort(scratch.AsSpan(count, count), scratch.AsSpan(0, count));
        Join(scratch.AsSpan(0, count));
        ArrayPool<ulong>.Shared.Return(scratch);
    }

    // The union is taken to one value more than is kept, because that extra value becomes the new cut.
    private void Join(ReadOnlySpan<ulong> values)
    {
        _count = SortedValues.Join(ref _sorted, _count, values[..SortedValues.CountBelow(values, _cut)], _kept + 1);
        if (_count > _kept)
        {
            _cut = _sorted[_kept];
            _count = _kept;
        }
    }
}
