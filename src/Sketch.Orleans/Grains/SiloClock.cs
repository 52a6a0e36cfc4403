using System.Diagnostics;

namespace Sketch.Orleans.Grains;

/// <summary>The buckets that a shard serves now.</summary>
/// <param name="Kept">The first bucket to keep. Earlier ones may be deleted.</param>
/// <param name="Readable">The first bucket that has not expired. It is never before <paramref name="Kept"/>.</param>
/// <param name="Last">The last bucket that takes items. Later ones are too far ahead.</param>
internal readonly record struct Limits(long Kept, long Readable, long Last);

/// <summary>Decides which buckets have expired. A second clock must agree, so that one wrong clock can't delete history.</summary>
internal sealed class SiloClock(ClusterLink link)
{
    private static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(5);

    private readonly (DateTimeOffset Time, long Timestamp) _start = (link.Clock.GetUtcNow(), link.Clock.GetTimestamp());
    private volatile Heard? _storage;
    private volatile Heard? _lastCaller;
    private volatile Heard? _lastWarning;

    /// <summary>Describes how this silo's clock differed from all the others in the last five minutes, or is null if it didn't.</summary>
    public string? Disagreement => _lastWarning is { } warning && warning.Age < Tolerance ? warning.Text : null;

    public void HearStorage(DateTimeOffset time) => _storage = new("Redis", time);

    public Limits LimitsOf(Layout layout, ShardState state, Witness? witness)
    {
        DateTimeOffset now = link.Clock.GetUtcNow();
        Heard? caller = witness is null || witness.Clock == link.ClockName ? null : _lastCaller = new(witness.Clock, witness.Time);
        Heard[] others = [.. new[] { caller ?? (_storage is null ? _lastCaller : null), _storage }.OfType<Heard>()];
        (long first, long last) = layout.Kept(now);
        long kept;
        if (others is [])
        {
            kept = Math.Min(first, KeptAlone(layout, state));
        }
        else
        {
            WarnIfAlone(now, others);
            kept = first = Math.Min(first, layout.Kept(others.Max(other => other.Now)).First);

            // Two clocks also outvote a silo that is behind, and would take the present for the far future.
            last = others.Length > 1 ? Math.Max(last, layout.Kept(others.Min(other => other.Now)).Last) : last;
        }

        return new(Math.Max(kept, state.WholeFrom), Math.Max(first, state.WholeFrom), last);
    }

    // With no second clock, a bucket is deleted once newer ones fill a whole retention, or the silo's uptime proves that it has expired.
    private long KeptAlone(Layout layout, ShardState state)
    {
        int newest = (int)(layout.RetentionTicks / layout.BucketTicks) + 2;
        TimeSpan uptime = link.Clock.GetElapsedTime(_start.Timestamp);
        return Math.Max(
            state.Buckets.Length >= newest ? state.Buckets[^newest] : long.MinValue,
            uptime.Ticks > layout.RetentionTicks ? layout.Kept(_start.Time + uptime).First : long.MinValue);
    }

    private void WarnIfAlone(DateTimeOffset now, Heard[] others)
    {
        if (others.All(other => (other.Now - now).Duration() > Tolerance) && !(_lastWarning?.Age < Tolerance / 2))
        {
            string difference = string.Create(
                CultureInfo.InvariantCulture, $"This silo's clock says {now:u}, and that of {others[0].Text} says {others[0].Now:u}.");
            _lastWarning = new(difference, now);
            link.Logger.ClocksDiffer(difference);
        }
    }

    /// <summary>A time that another clock reported. It advances by the stopwatch, so setting this machine's date doesn't move it.</summary>
    private sealed class Heard(string text, DateTimeOffset time)
    {
        private readonly long _timestamp = Stopwatch.GetTimestamp();

        public string Text => text;

        public TimeSpan Age => Stopwatch.GetElapsedTime(_timestamp);

        public DateTimeOffset Now => time + Age;
    }
}
