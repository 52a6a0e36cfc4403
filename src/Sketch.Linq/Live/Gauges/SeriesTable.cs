namespace Sketch.Linq.Live;

/// <summary>A gauge's series by their tags. Any thread may look one up, with no allocation; a change needs the gauge's lock.</summary>
internal sealed class SeriesTable(int limit)
{
    private const int MostBuckets = 1 << 18;

    // The limit is known, so the table never grows. A bucket is replaced and never changed, so readers need no lock.
    private readonly Series[]?[] _buckets = new Series[BitOperations.RoundUpToPowerOf2((uint)Math.Min(limit, MostBuckets))][];
    private volatile int _limited;

    public bool IsFull => _limited >= limit;

    public IEnumerable<Series> All => _buckets.SelectMany(bucket => bucket ?? []);

    public Series? Find(ReadOnlySpan<Tag> tags)
    {
        foreach (Series series in _buckets[IndexOf(tags)] ?? [])
        {
            if (TagSet.AreSame(series.Tags, tags))
            {
                return series;
            }
        }

        return null;
    }

    public void Add(Series series)
    {
        ref Series[]? bucket = ref _buckets[IndexOf(series.Tags)];
        Volatile.Write(ref bucket, [.. bucket ?? [], series]);
        _limited += series.IsLimited ? 1 : 0;
    }

    public void Keep(Predicate<Series> stays)
    {
        foreach (ref Series[]? bucket in _buckets.AsSpan())
        {
            if (bucket is not null)
            {
                Volatile.Write(ref bucket, Array.FindAll(bucket, stays) is [_, ..] kept ? kept : null);
            }
        }

        _limited = All.Count(series => series.IsLimited);
    }

    private int IndexOf(ReadOnlySpan<Tag> tags) => TagSet.Hash(tags) & (_buckets.Length - 1);
}
