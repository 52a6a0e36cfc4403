namespace Sketch.Linq.Calendars;

internal static class TimerWait
{
    private const long LongestTicks = 24 * TimeSpan.TicksPerDay;

    /// <summary>A deadline that moves forward by less than this is not worth a new timer.</summary>
    public static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(1);

    /// <summary>The wait for a deadline that any timer accepts. It is rounded up to milliseconds, or the caller would spin.</summary>
    public static TimeSpan Between(TimeSpan now, TimeSpan deadline)
    {
        long ticks = Math.Clamp(deadline.Ticks - now.Ticks, 0, LongestTicks);
        return TimeSpan.FromMilliseconds((ticks + TimeSpan.TicksPerMillisecond - 1) / TimeSpan.TicksPerMillisecond);
    }
}
