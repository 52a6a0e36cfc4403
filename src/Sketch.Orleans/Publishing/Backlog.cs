using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>
/// The items that are read but not yet sent, as one sketch per bucket. The cluster would count a bucket outside the retention
/// towards all time only, so all of those share one sketch here. That bounds the memory, and loses nothing.
/// </summary>
internal sealed class Backlog<TSource>(
    ClusterMeasure<TSource> measure, Layout layout, Func<TSource, DateTimeOffset> timestampOf, TimeProvider clock, Budget? budget = null)
    : IBacklog
{
    // In buckets, for a clock that differs from the silos'.
    private const int Margin = 1;

    private readonly Lock _gate = new();
    private readonly Budget _budget = budget ?? new(long.MaxValue);
    private readonly Dictionary<long, Pane<TSource>> _panes = [];
    private (long Start, long End, Pane<TSource>? Pane) _latest;
    private Pane<TSource>? _outside;
    private (Tally? Tally, long Bytes) _expired;
    private long _takenBytes;
    private bool _isClosed;

    public long Items { get; private set; }

    /// <summary>
    /// The most sketches that a publisher holds: the kept buckets and their margins, two for all time, and one under way.
    /// </summary>
    public static long MostSketches(Layout layout) => (2 * ((layout.RetentionTicks / layout.BucketTicks) + 1 + Margin)) + 1 + 3;

    public Intake Add(TSource item)
    {
        DateTimeOffset time = timestampOf(item);
        long ticks = time.UtcTicks;
        lock (_gate)
        {
            if (_isClosed)
            {
                return Intake.Closed;
            }

            Pane<TSource>? pane = _latest.Start <= ticks && ticks < _latest.End ? _latest.Pane : Find(layout.BucketOf(time));
            if (pane is null || (pane.IsFull && !pane.TryGrow(_budget, measure.MaxBytes)))
            {
                return Intake.Full;
            }

            if (pane.Add(item))
            {
                Items++;
            }

            return Intake.Taken;
        }
    }

    /// <summary>Stops or resumes taking items. It waits for one that is being added.</summary>
    public void SetClosed(bool isClosed)
    {
        lock (_gate)
        {
            _isClosed = isClosed;
        }
    }

    public long?[] Waiting()
    {
        lock (_gate)
        {
            long?[] buckets = [.. _panes.Keys.Order()];
            return _outside is null && _expired.Tally is null ? buckets : [null, .. buckets];
        }
    }

    public Tally? Take(long? bucket)
    {
        // Encoded outside the lock, so that the source isn't held up.
        (Pane<TSource>? pane, Tally? expired) = Remove(bucket);
        return (pane is null ? expired : Sum(expired, pane)) is { Items: > 0 } tally ? tally : null;
    }

    public void Release() => _budget.Give(Interlocked.Exchange(ref _takenBytes, 0));

    /// <summary>Forgets all unsent items.</summary>
    public void Clear()
    {
        Array.ForEach(Waiting(), bucket => Remove(bucket));
        Release();
    }

    private static Tally Sum(Tally? tally, Pane<TSource> pane) => tally?.Plus(pane.Freeze()) ?? pane.Freeze();

    private (Pane<TSource>? Pane, Tally? Expired) Remove(long? bucket)
    {
        lock (_gate)
        {
            Pane<TSource>? pane;
            (Tally? Tally, long Bytes) expired = default;
            if (bucket is long number)
            {
                _panes.Remove(number, out pane);
            }
            else
            {
                (pane, expired, _outside, _expired) = (_outside, _expired, null, default);
            }

            _latest = default;
            Interlocked.Add(ref _takenBytes, (pane?.Bytes ?? 0) + expired.Bytes);
            return (pane, expired.Tally);
        }
    }

    private Pane<TSource>? Find(long bucket)
    {
        if (_panes.TryGetValue(bucket, out Pane<TSource>? pane))
        {
            _latest = (layout.StartOf(bucket).UtcTicks, layout.StartOf(bucket + 1).UtcTicks, pane);
            return pane;
        }

        (long first, long last) = layout.Kept(clock.GetUtcNow());
        if (bucket < first - Margin || bucket > last + Margin)
        {
            return _outside ??= NewPane();
        }

        foreach ((long old, Pane<TSource> expired) in _panes)
        {
            if (old < first - Margin)
            {
                long bytes = _expired.Bytes + expired.Bytes;
                (_expired, _latest) = ((Sum(_expired.Tally, expired), Math.Min(bytes, measure.MaxBytes)), default);
                _budget.Give(bytes - _expired.Bytes);
                _panes.Remove(old);
            }
        }

        return (pane = NewPane()) is null ? null : _panes[bucket] = pane;
    }

    private Pane<TSource>? NewPane() => measure.NewPane() is var pane && pane.TryGrow(_budget, measure.MaxBytes) ? pane : null;
}
