using System.Collections.Concurrent;

namespace Sketch.Linq.Live;

/// <summary>A gauge's series by their tags. Any thread may look one up, with no allocation; a change needs the gauge's lock.</summary>
internal sealed class SeriesTable(int limit)
{
    // A span of tags can't be a key, so their hash is. Its few series are replaced as a whole.
    private readonly ConcurrentDictionary<int, Series[]> _byHash = new(concurrencyLevel: 1, capacity: 7);
    private volatile int _limited;

    public bool IsFull => _limited >= limit;

    public IEnumerable<Series> All => _byHash.SelectMany(pair => pair.Value);

    public Series? Find(ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        if (_byHash.TryGetValue(TagSet.Hash(tags), out Series[]? candidates))
        {
            foreach (Series series in candidates)
            {
                if (TagSet.AreSame(series.Tags, tags))
                {
                    return series;
                }
            }
        }

        return null;
    }

    public void Add(Series series)
    {
        int hash = TagSet.Hash(series.Tags);
        _byHash[hash] = [.. _byHash.GetValueOrDefault(hash, []), series];
        _limited += series.IsLimited ? 1 : 0;
    }

    public void Keep(Predicate<Series> stays)
    {
        int limited = 0;
        foreach ((int hash, Series[] before) in _byHash.ToArray())
        {
            Series[] after = Array.FindAll(before, stays);
            limited += after.Count(series => series.IsLimited);
            if (after.Length == 0)
            {
                _byHash.TryRemove(hash, out _);
            }
            else if (after.Length < before.Length)
            {
                _byHash[hash] = after;
            }
        }

        _limited = limited;
    }
}
