using Sketch.Linq.Sketches.Distinct;

namespace Sketch.Linq.Live;

/// <summary>The keys of one tag set, with a sketch for each step that had any. Any thread may use it.</summary>
internal sealed class Series
{
    private readonly DistinctPlan _plan;
    private readonly object _gate = new();
    private DistinctCounter? _current;

    // Neither the array nor its sketches change, so a scrape merges them without holding up those who record.
    private (long Step, DistinctCounter Keys)[] _closed = [];

    /// <summary>Creates a series with its first key, as one without keys is retired.</summary>
    public Series(KeyValuePair<string, object?>[] tags, DistinctPlan plan, ulong hash)
    {
        (Tags, _plan, _current) = (tags, plan, plan.Create());
        _current.Add(hash);
        IsOverflow = TagSet.AreSame(TagSet.Overflow, tags);
    }

    public KeyValuePair<string, object?>[] Tags { get; }

    public bool IsOverflow { get; }

    /// <summary>Whether it counts towards the cardinality limit.</summary>
    public bool IsLimited => Tags.Length > 0 && !IsOverflow;

    private bool IsRetired => _current is null && _closed.Length == 0;

    /// <returns>False if the series is retired, and so the key needs a new one.</returns>
    public bool TryAdd(ulong hash)
    {
        lock (_gate)
        {
            if (IsRetired)
            {
                return false;
            }

            (_current ??= _plan.Create()).Add(hash);
            return true;
        }
    }

    /// <summary>Ends the step <paramref name="old"/>, and drops the steps that are not in the next window.</summary>
    /// <returns>False if nothing is left, which retires the series for good.</returns>
    public bool Turn(long old, long next, long first)
    {
        lock (_gate)
        {
            if (next < old)
            {
                // The clock has been behind for a whole window. All that was recorded meanwhile is in the current step.
                _closed = [];
            }
            else
            {
                _current?.Settle();
                (long Step, DistinctCounter Keys)[] all = _current is null ? _closed : [.. _closed, (old, _current)];
                (_closed, _current) = (Array.FindAll(all, pane => pane.Step >= first), null);
            }

            return !IsRetired;
        }
    }

    /// <returns>The estimate, which is 0 only for a retired series.</returns>
    public long Read()
    {
        DistinctCounter total;
        (long Step, DistinctCounter Keys)[] closed;
        lock (_gate)
        {
            (total, closed) = (_current?.Clone() ?? _plan.Create(), _closed);
        }

        foreach ((_, DistinctCounter keys) in closed)
        {
            total.Merge(keys);
        }

        return (long)Math.Round(total.Read().Value);
    }
}
