namespace Sketch.Linq.Sketches.Quantiles;

/// <summary>Estimates quantiles by counting values in buckets. Their order doesn't matter, and the bounds always hold.</summary>
internal sealed class QuantileSketch(LogBuckets buckets) : ISketch<QuantileSketch>
{
    // Up to this many values are stored as a list of their buckets, which is smaller than two pages of counts.
    private const int MostListed = 128;

    // After this many changes without a read, the positions are forgotten, so that a sketch that is seldom read adds at full speed.
    private const byte MostChangesFollowed = 64;

    private int[] _listed = [];
    private BucketCounts _negative = new();
    private BucketCounts _positive = new();
    private long _zeros;
    private bool _isPaged;

    // How many values at the start of the list are in order.
    private byte _listedInOrder;

    // For each quantile that is read, its last bucket and how many values lie below it and up to its end. They are right only while
    // _changesToFollow is above 0.
    private (int Bucket, long Below, long Through)[] _positions = [];
    private byte _changesToFollow;

    public long Count { get; private set; }

    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether every value is a whole number. That narrows the bounds, and makes quantiles of small integers exact.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>The bucket of each value, in no order, while the values are few. After that it is empty.</summary>
    public ReadOnlySpan<int> Listed => _listed.AsSpan(0, _isPaged ? 0 : (int)Count);

    /// <summary>The buckets in use, in rising order.</summary>
    public IEnumerable<(int Bucket, long Count)> Entries => !_isPaged
        ? _listed[..(int)Count].Order().GroupBy(bucket => bucket, (bucket, same) => (bucket, same.LongCount()))
        : _negative.Entries.Concat(_zeros > 0 ? [(0, _zeros)] : []).Concat(_positive.Entries);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        // The negated form sends NaN to AddExtreme too, which rejects it.
        if (!(value >= Min && value <= Max))
        {
            AddExtreme(value);
            return;
        }

        Add(buckets.Of(value), 1);
        IsWhole = IsWhole && value == Math.Floor(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int bucket, long count)
    {
        long total = checked(Count + count);
        if (!_isPaged)
        {
            AddToFew(bucket, count);
        }
        else
        {
            AddToPages(bucket, count);
        }

        Count = total;
    }

    /// <summary>Takes out values that were added before. Call <see cref="SetRange"/> before the next read.</summary>
    public void Subtract(int bucket, long count)
    {
        if (_isPaged)
        {
            AddToPages(bucket, -count);
            Count -= count;
            return;
        }

        for (; count > 0; count--)
        {
            int at = Listed.IndexOf(bucket);
            Listed[(at + 1)..].CopyTo(_listed.AsSpan(at));
            _listedInOrder -= (byte)(at < _listedInOrder ? 1 : 0);
            Count--;
        }
    }

    /// <summary>Replaces what <see cref="Cover"/> has recorded.</summary>
    public void SetRange(double min, double max, bool isWhole)
    {
        (Min, Max) = (min, max);
        IsWhole = isWhole;
    }

    /// <summary>Records the range of some values, and whether they are all whole. Their buckets are added separately.</summary>
    public void Cover(double min, double max, bool isWhole)
    {
        (Min, Max) = (Math.Min(Min, min), Math.Max(Max, max));
        IsWhole &= isWhole;
    }

    public void Merge(QuantileSketch other)
    {
        long total = checked(Count + other.Count);
        if (!other._isPaged)
        {
            foreach (int bucket in other.Listed)
            {
                Add(bucket, 1);
            }
        }
        else
        {
            MoveListToPages();
            _negative.Add(in other._negative);
            _positive.Add(in other._positive);
            _zeros += other._zeros;
            _changesToFollow = 0;
            Count = total;
        }

        Cover(other.Min, other.Max, other.IsWhole);
    }

    public void Clear()
    {
        _negative.Clear();
        _positive.Clear();
        _zeros = 0;
        _isPaged = false;
        _listedInOrder = 0;
        _changesToFollow = 0;
        Count = 0;
        (Min, Max) = (double.PositiveInfinity, double.NegativeInfinity);
        IsWhole = true;
    }

    /// <summary>The value of rank ⌈quantile · n⌉, or the minimum for quantile 0. The sketch must not be empty.</summary>
    /// <remarks>Give each of the quantiles that are read in turn its own place, from 0 up, in which its position is remembered.</remarks>
    public Estimate At(double quantile, int place)
    {
        // Shrink the product slightly before rounding up: 0.07 · 100 is 7.000000000000001 in doubles, but the rank is 7.
        long rank = (long)Math.Ceiling(quantile * Count * (1 - (1.0 / (1L << 51))));
        (double lower, double upper) = rank >= Count || quantile == 1 ? (Max, Max)
            : rank <= 1 ? (Min, Min)
            : RangeOf(_isPaged ? PagedAt(rank, place) : ListedAt(rank));
        return new(lower + ((upper - lower) / 2), lower, upper, Confidence: 1);
    }

    /// <summary>The least and the greatest that a value in a bucket can be.</summary>
    public (double Lower, double Upper) RangeOf(int bucket)
    {
        (double lower, double upper) = buckets.RangeOf(bucket);
        return (Math.Max(Min, IsWhole ? Math.Ceiling(lower) : lower), Math.Min(Max, IsWhole ? Math.Floor(upper) : upper));
    }

    private int PagedAt(long rank, int place)
    {
        if (_changesToFollow == 0 || place >= _positions.Length)
        {
            _positions = place < _positions.Length ? _positions : new (int, long, long)[(2 * place) + 1];
            Array.Clear(_positions);
        }

        _changesToFollow = MostChangesFollowed;
        ref (int Bucket, long Below, long Through) position = ref _positions[place];
        if (rank <= position.Below || rank > position.Through)
        {
            long left = rank;
            (int bucket, long count) = _negative.Find(ref left)
                ?? ((left -= _zeros) > 0 ? _positive.Find(ref left)!.Value : (0, _zeros));
            left += bucket == 0 ? _zeros : 0;
            position = (bucket, rank - left, rank - left + count);
        }

        return position.Bucket;
    }

    private int ListedAt(long rank)
    {
        Span<int> listed = _listed.AsSpan(0, (int)Count);
        if (listed.Length - _listedInOrder > 8)
        {
            listed.Sort();
            _listedInOrder = (byte)Count;
        }

        for (; _listedInOrder < listed.Length; _listedInOrder++)
        {
            for (int at = _listedInOrder; at > 0 && listed[at - 1] > listed[at]; at--)
            {
                (listed[at - 1], listed[at]) = (listed[at], listed[at - 1]);
            }
        }

        return listed[(int)rank - 1];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Follow(int bucket, long count)
    {
        _changesToFollow--;
        foreach (ref (int Bucket, long Below, long Through) position in _positions.AsSpan())
        {
            // An empty position stays empty until it is found again, because one that was just cleared has no true counts.
            long change = position.Through > position.Below ? count : 0;
            position.Below += bucket < position.Bucket ? change : 0;
            position.Through += bucket <= position.Bucket ? change : 0;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Usage", "CA2208", Justification = "It names the public operator's parameter.")]
    private void AddExtreme(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(
                "valueSelector", value, "Quantiles take finite values, and not NaN or an infinity. Leave those items out with Where.");
        }

        Add(buckets.Of(value), 1);

        // Adding 0 turns -0 into 0, so that Min and Max don't depend on which of the two came first.
        Cover(value + 0.0, value + 0.0, value == Math.Floor(value));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddToFew(int bucket, long count)
    {
        if (count > MostListed - Count)
        {
            MoveListToPages();
            AddToPages(bucket, count);
            return;
        }

        if (Count + count > _listed.Length)
        {
            Array.Resize(ref _listed, (int)Math.Min(MostListed, 2 * (Count + count)));
        }

        _listed.AsSpan((int)Count, (int)count).Fill(bucket);
    }

    private void MoveListToPages()
    {
        foreach (int bucket in Listed)
        {
            AddToPages(bucket, 1);
        }

        _isPaged = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToPages(int bucket, long count)
    {
        if (_changesToFollow > 0)
        {
            Follow(bucket, count);
        }

        if (bucket == 0)
        {
            _zeros += count;
        }
        else
        {
            (bucket > 0 ? ref _positive : ref _negative).Add(bucket, count);
        }
    }
}
