namespace Sketch.Linq.Live;

/// <summary>The keys of one tag set, with a sketch for each step that had any, or else a slider. Any thread may use it.</summary>
/// <remarks>The names of its tags all differ. It starts with a key, because a series with no keys counts as retired.</remarks>
internal sealed class Series(Tag[] tags, GaugeSettings settings, DistinctCounter firstKey)
{
    // A sketch for each processor would multiply the memory of 2,000 series, so each processor only buffers a few hashes.
    private readonly Stripes<Pending> _pending = new(Pending.Capacity * sizeof(ulong), _ => new());

    // Guards the sketches. Take it after a stripe's lock.
    private readonly object _gate = new();
    private DistinctCounter? _current = firstKey;
    private volatile bool _refuses;

    // Neither the array nor its sketches change, so a scrape merges them without holding up those who record.
    private (long Step, DistinctCounter Keys)[] _closed = [];

    // A long window has its closed steps here instead, with the last of them that had keys.
    private DistinctSlider? _slider;
    private long _lastStep;

    public Tag[] Tags { get; } = tags;

    public bool IsOverflow { get; } = TagSet.AreSame(TagSet.Overflow, tags);

    /// <summary>Whether it counts towards the cardinality limit.</summary>
    public bool IsLimited => Tags.Length > 0 && !IsOverflow;

    /// <returns>False if the series is changing its step or is retired. The caller then tries again under the gauge's lock.</returns>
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
            Flush(pending);
        }

        return true;
    }

    /// <summary>Ends the step <paramref name="old"/>, and drops the steps that are not in the next window.</summary>
    /// <returns>False if nothing is left, which retires the series for good.</returns>
    public bool Turn(long old, long next, long first)
    {
        // A thread that enters a stripe after this barrier sees _refuses, so no hash is left behind in a retired series.
        _refuses = true;
        Interlocked.MemoryBarrier();
        _pending.ForEach((_, pending) => Flush(pending));
        lock (_gate)
        {
            if (next < old)
            {
                // The clock has been behind for a whole window. All that was recorded meanwhile is in the current step.
                _closed = [];
                _slider = null;
            }
            else if (settings.Slides)
            {
                if (_current is not null)
                {
                    (_slider ??= new(settings.Plan)).Push(_lastStep = old, _current);
                    _current = null;
                }

                _slider = _lastStep >= first ? _slider : null;
                _slider?.DropBefore(first);
            }
            else
            {
                _current?.Settle();
                (long Step, DistinctCounter Keys)[] all = _current is null ? _closed : [.. _closed, (old, _current)];
                _closed = Array.FindAll(all, closed => closed.Step >= first);
                _current = null;
            }

            _refuses = _current is null && _closed.Length == 0 && _slider is null;
            return !_refuses;
        }
    }

    /// <returns>The estimate, which is 0 only for a retired series.</returns>
    public long Read()
    {
        DistinctCounter total;
        (long Step, DistinctCounter Keys)[] closed;
        _pending.ForEach((_, pending) => Flush(pending));
        lock (_gate)
        {
            total = _current?.Clone() ?? settings.Plan.Create();
            _slider?.CopyTo(total, StepNumber.None);
            closed = _closed;
        }

        foreach ((_, DistinctCounter keys) in closed)
        {
            total.Merge(keys);
        }

        return long.CreateSaturating(Math.Round(total.Read().Value));
    }

    private void Flush(Pending pending)
    {
        int count = pending.Count;
        pending.Count = 0;
        lock (_gate)
        {
            foreach (ulong hash in pending.Hashes.AsSpan(0, count))
            {
                (_current ??= settings.Plan.Create()).Add(hash);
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
