namespace Sketch.Linq.Calendars;

/// <summary>Works out how long to set a timer for.</summary>
internal static class TimerWait
{
    private const long LongestTicks = 24 * TimeSpan.TicksPerDay;

    /// <summary>A running timer is replaced only if the deadline becomes earlier by more than this.</summary>
    public static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(1);

    /// <summary>
    /// The time until a deadline, capped at 24 days so that every timer accepts it. It is rounded up to whole milliseconds, because a timer
    /// would round down, fire early and make the caller spin.
    /// </summary>
    public static TimeSpan Between(TimeSpan now, TimeSpan deadline)
    {
        long ticks = Math.Clamp(deadline.Ticks - now.Ticks, 0, LongestTicks);
        return TimeSpan.FromMilliseconds((ticks + TimeSpan.TicksPerMillisecond - 1) / TimeSpan.TicksPerMillisecond);
    }
}
