using System.Diagnostics.CodeAnalysis;
using Sketch.Linq.Kept;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>
/// The items that are read but not yet sent, as one sketch per bucket. The cluster would count a bucket outside the retention
/// towards all time only, so all of those share one sketch here. That bounds the memory, and loses nothing.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Disposing a stripe only leaves its lock.")]
internal sealed class Backlog(PaneKind kind, Layout layout, TimeProvider clock, Budget? budget = null) : IBacklog
{
    // In buckets, for a clock that differs from the silos'.
    private const int Margin = 1;

    // A stripe's lock takes one atomic operation for an item, where a Lock takes two.
    private readonly Stripes<bool>.Stripe _gate = new(default);
    private readonly Budget _budget = budget ?? new(long.MaxValue);
    private readonly Dictionary<long, Pane> _panes = [];
    private (long Start, long End, Pane? Pane) _latest;
    private Pane? _outside;
    private (Tally? Tally, long Bytes) _expired;
    private long _takenBytes;
    private bool _isClosed;

    public long Items { get; private set; }

    /// <summary>
    /// The most sketches that a publisher holds: the kept buckets and their margins, two for all time, and one under way.
    /// </summary>
    public static long MostSketches(Layout layout) => (2 * ((layout.RetentionTicks / layout.BucketTicks) + 1 + Margin)) + 1 + 3;

    public Intake Add(DateTimeOffset time, Entry entry)
    {
        long ticks = time.UtcTicks;
        using (_gate.Enter())
        {
            if (_isClosed)
            {
                return Intake.Closed;
            }

            Pane? pane = _latest.Start <= ticks && ticks < _latest.End ? _latest.Pane : Find(layout.BucketOf(time));
            if (pane is null || (pane.IsFull && !pane.TryGrow(_budget, kind.MaxBytes)))
            {
                return Intake.Full;
            }

            pane.Add(entry);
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
            long?[] buckets = [.. _panes.Keys.Order()];
            return _outside is null && _expired.Tally is null ? buckets : [null, .. buckets];
        }
    }

    public Tally? Take(long? bucket)
    {
        // Encoded outside the lock, so that the source isn't held up.
        (Pane? pane, Tally? expired) = Remove(bucket);
        return (pane is null ? expired : Sum(expired, pane)) is { Items: > 0 } tally ? tally : null;
    }

    public void Release() => _budget.Give(Interlocked.Exchange(ref _takenBytes, 0));

    /// <summary>Forgets all unsent items.</summary>
    public void Clear()
    {
        Array.ForEach(Waiting(), bucket => Remove(bucket));
        Release();
    }

    private static Tally Sum(Tally? tally, Pane pane) => tally?.Plus(pane.Freeze()) ?? pane.Freeze();

    private (Pane? Pane, Tally? Expired) Remove(long? bucket)
    {
        using (_gate.Enter())
        {
            Pane? pane;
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

    private Pane? Find(long bucket)
    {
        if (_panes.TryGetValue(bucket, out Pane? pane))
        {
            _latest = (layout.StartOf(bucket).UtcTicks, layout.StartOf(bucket + 1).UtcTicks, pane);
            return pane;
        }

        (long first, long last) = layout.Kept(clock.GetUtcNow());
        if (bucket < first - Margin || bucket > last + Margin)
        {
            return _outside ??= NewPane();
        }

        foreach ((long old, Pane expired) in _panes)
        {
            if (old < first - Margin)
            {
                long bytes = _expired.Bytes + expired.Bytes;
                (_expired, _latest) = ((Sum(_expired.Tally, expired), Math.Min(bytes, kind.MaxBytes)), default);
                _budget.Give(bytes - _expired.Bytes);
                _panes.Remove(old);
            }
        }

        return (pane = NewPane()) is null ? null : _panes[bucket] = pane;
    }

    private Pane? NewPane() => kind.New() is var pane && pane.TryGrow(_budget, kind.MaxBytes) ? pane : null;
}
