using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>
/// Gives some time in the current bucket. Reading the system's clock costs more than sketching an item, so away from a bucket's end
/// one reading serves for up to a second of the cheap tick count.
/// </summary>
internal sealed class BucketClock(TimeProvider clock, Layout layout)
{
    // In milliseconds. The tick count may be 16 behind.
    private const int Slack = 50;
    private const int LongestUse = 1000;

    private volatile Reading _last = new(default, long.MinValue);

    public static Func<T, DateTimeOffset> For<T>(Destination to)
    {
        TimeProvider clock = to.Link.Clock;
        var coarse = new BucketClock(clock, to.Layout);
        return clock == TimeProvider.System ? _ => coarse.Now() : _ => clock.GetUtcNow();
    }

    public DateTimeOffset Now()
    {
        (Reading last, long tick) = (_last, Environment.TickCount64);
        return tick < last.Until ? last.Time : Read(tick);
    }

    private DateTimeOffset Read(long tick)
    {
        DateTimeOffset now = clock.GetUtcNow();
        long left = (long)(layout.StartOf(layout.BucketOf(now) + 1) - now).TotalMilliseconds - Slack;
        if (left > 0)
        {
            _last = new(now, tick + Math.Min(left, LongestUse));
        }

        return now;
    }

    private sealed record Reading(DateTimeOffset Time, long Until);
}
