using Sketch.Linq.Kept;
using Sketch.Linq.Sketches.Distinct;

namespace Sketch.Linq.Live;

/// <summary>The keys of one tag set, with a sketch for each step that had any. Any thread may use it.</summary>
internal sealed class Series
{
    private readonly DistinctPlan _plan;

    // A sketch for each processor would multiply the memory of 2,000 series, so each has only a few hashes.
    private readonly Stripes<Pending> _pending = new(Pending.Capacity * sizeof(ulong), _ => new());

    // Held for the sketches. It comes after a stripe.
    private readonly object _gate = new();
    private DistinctCounter? _current;
    private volatile bool _refuses;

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

    /// <returns>False if the series is turning or retired. The caller then looks again, under the gauge's lock.</returns>
    public bool TryAdd(ulong hash)
    {
        using Stripes<Pending>.Stripe stripe = _pending.Enter();
        if (_refuses)
        {
            return false;
        }

        Pending pending = stripe.State;
        pending.Hashes[pending.Count++] = hash;
        if (pending.Count == Pending.Capacity)
        {
            Take(pending);
        }

        return true;
    }

    /// <summary>Ends the step <paramref name="old"/>, and drops the steps that are not in the next window.</summary>
    /// <returns>False if nothing is left, which retires the series for good.</returns>
    public bool Turn(long old, long next, long first)
    {
        // Whoever enters a stripe from here on sees the refusal, so no hash is left behind in a retired series.
        _refuses = true;
        Interlocked.MemoryBarrier();
        _pending.ForEach((_, pending) => Take(pending));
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
                (_closed, _current) = (Array.FindAll(all, closed => closed.Step >= first), null);
            }

            _refuses = _current is null && _closed.Length == 0;
            return !_refuses;
        }
    }

    /// <returns>The estimate, which is 0 only for a retired series.</returns>
    public long Read()
    {
        DistinctCounter total;
        (long Step, DistinctCounter Keys)[] closed;
        _pending.ForEach((_, pending) => Take(pending));
        lock (_gate)
        {
            (total, closed) = (_current?.Clone() ?? _plan.Create(), _closed);
        }

        foreach ((_, DistinctCounter keys) in closed)
        {
            total.Merge(keys);
        }

        return long.CreateSaturating(Math.Round(total.Read().Value));
    }

    private void Take(Pending pending)
    {
        int count = pending.Count;
        pending.Count = 0;
        lock (_gate)
        {
            foreach (ulong hash in pending.Hashes.AsSpan(0, count))
            {
                (_current ??= _plan.Create()).Add(hash);
            }
        }
    }

    private sealed class Pending
    {
        public const int Capacity = 32;

        public ulong[] Hashes { get; } = new ulong[Capacity];

        public int Count { get; set; }
    }
}
