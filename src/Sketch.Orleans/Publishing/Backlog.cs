namespace Sketch.Orleans.Publishing;

/// <summary>
/// The items that are read but not yet sent, as one sketch per bucket. The cluster counts a bucket outside the retention towards all time
/// only, so all such buckets share one sketch here. That bounds the memory, and loses nothing.
/// </summary>
internal sealed class Backlog<TSource>(Publication<TSource> what, Layout layout, TimeProvider clock, Budget? budget = null) : IBacklog
{
    private readonly SpinGate _gate = new();
    private readonly Budget _budget = budget ?? new(long.MaxValue);
    private readonly Dictionary<long, Unsent<TSource>> _buckets = [];
    private (long Start, long End, Unsent<TSource>? Unsent) _latest;
    private Unsent<TSource>? _outside;
    private long _takenBytes;
    private bool _isClosed;

    public long Items { get; private set; }

    public Intake Add(DateTimeOffset time, Entry<TSource> entry)
    {
        long ticks = time.UtcTicks;
        using (_gate.Enter())
        {
            if (_isClosed)
            {
                return Intake.Closed;
            }

            Unsent<TSource>? unsent = _latest.Start <= ticks && ticks < _latest.End ? _latest.Unsent : Find(layout.BucketOf(time));
            if (unsent is null || !(unsent.IsPaidUp || unsent.TryPay(_budget)))
            {
                return Intake.Full;
            }

            unsent.Add(entry);
            Items++;
            return Intake.Taken;
        }
    }

    /// <summary>Stops or resumes taking items.</summary>
    public void SetClosed(bool isClosed)
    {
        using (_gate.Enter())
        {
            _isClosed = isClosed;
        }
    }

    public long?[] Waiting()
    {
        using (_gate.Enter())
        {
            long?[] buckets = [.. _buckets.Keys.Order()];
            return _outside is null ? buckets : [null, .. buckets];
        }
    }

    // The batch is turned into bytes outside the lock, so that the source isn't held up.
    public Tally? Take(long? bucket) => Remove(bucket)?.Freeze();

    public void Release() => _budget.Give(Interlocked.Exchange(ref _takenBytes, 0));

    /// <summary>Forgets all unsent items.</summary>
    public void Clear()
    {
        Array.ForEach(Waiting(), bucket => Remove(bucket));
        Release();
    }

    public Unsent<TSource>? Remove(long? bucket)
    {
        using (_gate.Enter())
        {
            Unsent<TSource>? unsent = _outside;
            if (bucket is long number)
            {
                _buckets.Remove(number, out unsent);
            }
            else
            {
                _outside = null;
            }

            _latest = default;
            Interlocked.Add(ref _takenBytes, unsent?.Bytes ?? 0);
            return unsent;
        }
    }

    private Unsent<TSource>? Find(long bucket)
    {
        if (_buckets.TryGetValue(bucket, out Unsent<TSource>? unsent))
        {
            _latest = (layout.StartOf(bucket).UtcTicks, layout.StartOf(bucket + 1).UtcTicks, unsent);
            return unsent;
        }

        (long first, long last) = layout.Kept(clock.GetUtcNow());
        if (bucket < first - Destination.Margin || bucket > last + Destination.Margin)
        {
            return _outside ??= Start();
        }

        foreach ((long old, Unsent<TSource> expired) in _buckets)
        {
            if (old < first - Destination.Margin)
            {
                long bytes = (_outside?.Bytes ?? 0) + expired.Bytes;
                _outside = _outside?.Merge(expired) ?? expired;
                _latest = default;
                _budget.Give(bytes - _outside.Bytes);
                _buckets.Remove(old);
            }
        }

        return (unsent = Start()) is null ? null : _buckets[bucket] = unsent;
    }

    private Unsent<TSource>? Start() => new Unsent<TSource>(what) is var unsent && unsent.TryPay(_budget) ? unsent : null;
}
