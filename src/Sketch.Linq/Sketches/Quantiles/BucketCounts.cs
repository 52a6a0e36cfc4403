namespace Sketch.Linq.Sketches.Quantiles;

/// <summary>
/// A count for each bucket, in small pages that are made as they are needed. A hash table finds the pages, so the memory doesn't
/// depend on how far apart they are. It is a mutable struct: keep it in a field.
/// </summary>
internal struct BucketCounts()
{
    private const int PageBits = 5;
    private const int PageLength = 1 << PageBits;

    // A table grows to this length as soon as two pages want the same slot. Then values within 32 powers of two never collide at the
    // default accuracy, even in separate clusters.
    private const int RoomySlots = 128;
    private const int FewestSlots = 8;

    // The length is a power of two, and at most half of the slots are in use. A page's first choice of slot is the low bits of its
    // number, so the pages of clustered values don't collide.
    private Page?[] _slots = [];
    private int _pageCount;

    // The pages by rising number, or null if they have changed since they were last read.
    private Page[]? _sorted;

    /// <summary>The buckets in use, in rising order.</summary>
    public IEnumerable<(int Bucket, long Count)> Entries => Sorted.SelectMany(page => Enumerable.Range(0, PageLength)
        .Where(i => page.Counts[i] > 0)
        .Select(i => ((page.Number << PageBits) + i, page.Counts[i])));

    private Page[] Sorted => _sorted ??= _pageCount == 0 ? [] : [.. _slots.OfType<Page>().OrderBy(page => page.Number)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int bucket, long count) => PageAt(bucket >> PageBits).Counts[bucket & (PageLength - 1)] += count;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(in BucketCounts other)
    {
        foreach (Page? page in other._slots)
        {
            if (page is { IsUsed: true })
            {
                Span<Vector<long>> ours = PageAt(page.Number).Vectors;
                Span<Vector<long>> theirs = page.Vectors;
                for (int i = 0; i < theirs.Length; i++)
                {
                    ours[i] += theirs[i];
                }
            }
        }
    }

    /// <summary>Finds the bucket of a 1-based rank, or null if it is past all. All earlier counts are subtracted from the rank.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public (int Bucket, long Count)? Find(ref long rank)
    {
        long left = rank;
        foreach (Page page in Sorted)
        {
            Vector<long> sums = default;
            foreach (Vector<long> counts in page.Vectors)
            {
                sums += counts;
            }

            long total = Vector.Sum(sums);
            if (left > total)
            {
                left -= total;
                continue;
            }

            for (int i = 0; ; left -= page.Counts[i++])
            {
                if (left <= page.Counts[i])
                {
                    rank = left;
                    return ((page.Number << PageBits) + i, page.Counts[i]);
                }
            }
        }

        rank = left;
        return null;
    }

    /// <summary>Zeroes the counts. Pages that were in use stay, as the next items will likely need them, and the rest go.</summary>
    public void Clear()
    {
        int before = _pageCount;
        foreach (ref Page? page in _slots.AsSpan())
        {
            if (page is { IsUsed: true })
            {
                page.Counts = default;
            }
            else if (page is not null)
            {
                page = null;
                _pageCount--;
            }
        }

        if (_pageCount < before)
        {
            Resize(Math.Min(_slots.Length, RoomySlots));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Page PageAt(int number)
    {
        Page?[] slots = _slots;
        int at = number & (slots.Length - 1);
        return (uint)at < (uint)slots.Length && slots[at] is Page page && page.Number == number ? page : FindOrAdd(number);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Page FindOrAdd(int number)
    {
        if (_pageCount > 0 && SlotOf(number) is Page page)
        {
            return page;
        }

        _sorted = null;
        if (2 * ++_pageCount > _slots.Length)
        {
            Resize(FewestSlots);
        }

        if (_slots.Length < RoomySlots && _slots[number & (_slots.Length - 1)] is not null)
        {
            Resize(RoomySlots);
        }

        return SlotOf(number) = new(number);
    }

    // Returns the page's slot, or the empty slot where it belongs. The stride is odd, so it reaches every slot, and it differs between
    // pages, so two pages that collide at their first slot are unlikely to collide again.
    private readonly ref Page? SlotOf(int number)
    {
        int mask = _slots.Length - 1;
        int stride = (int)(((ulong)number * (TableHash.Salt | 1)) >> 40) | 1;
        int at = number & mask;
        while (_slots[at] is Page page && page.Number != number)
        {
            at = (at + stride) & mask;
        }

        return ref _slots[at];
    }

    private void Resize(int leastSlots)
    {
        Page?[] old = _slots;
        _slots = _pageCount == 0 ? [] : new Page[BitOperations.RoundUpToPowerOf2((uint)Math.Max(leastSlots, 2 * _pageCount))];
        _sorted = null;
        foreach (Page? page in old)
        {
            if (page is not null)
            {
                SlotOf(page.Number) = page;
            }
        }
    }

    [InlineArray(PageLength)]
    private struct PageCounts
    {
        private long _first;
    }

    private sealed class Page(int number)
    {
        public PageCounts Counts;

        public int Number => number;

        public Span<Vector<long>> Vectors => MemoryMarshal.Cast<long, Vector<long>>((Span<long>)Counts);

        public bool IsUsed => ((ReadOnlySpan<long>)Counts).ContainsAnyExcept(0);
    }
}
