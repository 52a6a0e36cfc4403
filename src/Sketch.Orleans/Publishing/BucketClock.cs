namespace Sketch.Orleans.Publishing;

/// <summary>
/// Gives some time in the current bucket. Reading the exact clock costs more than sketching an item, so a reading is reused for up to a
/// second, for as long as the core's coarse clock shows that its bucket can't have ended.
/// </summary>
internal sealed class BucketClock(TimeProvider clock, Layout layout)
{
    private volatile Reading _last = new(default, long.MinValue);

    public static Func<T, DateTimeOffset> For<T>(Destination to)
    {
        TimeProvider clock = to.Link.Clock;
        var coarse = new BucketClock(clock, to.Layout);
        return clock == TimeProvider.System ? _ => coarse.Now() : _ => clock.GetUtcNow();
    }

    public DateTimeOffset Now()
    {
        Reading last = _last;
        long tick = ClusterSupport.CoarseNow;
        return tick < last.Until ? last.Time : Read(tick);
    }

    private DateTimeOffset Read(long tick)
    {
        DateTimeOffset now = clock.GetUtcNow();
        long until = ClusterSupport.CoarseDeadline(tick, layout.StartOf(layout.BucketOf(now) + 1) - now);
        if (until > tick)
        {
            _last = new(now, until);
        }

        return now;
    }

    private sealed record Reading(DateTimeOffset Time, long Until);
}
