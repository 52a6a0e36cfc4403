namespace Sketch.Linq.Calendars;

/// <summary>Arithmetic on steps of time that can't overflow at either end of the calendar.</summary>
internal static class Calendar
{
    public const long LastTick = 3_155_378_975_999_999_999;

    /// <summary>Divides by a positive number, rounding down.</summary>
    public static long Floor(long value, long divisor)
    {
        (long quotient, long remainder) = Math.DivRem(value, divisor);
        return remainder < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The index of the step that holds an instant, counted from the Unix epoch.</summary>
    public static long StepOf(Int128 utcTicks, long step)
    {
        // Far before the calendar's start, any step will do.
        return Floor((long)Int128.Max(utcTicks - DateTimeOffset.UnixEpoch.UtcTicks, long.MinValue / 2), step);
    }

    /// <summary>Where a step begins, or the calendar's end if that is nearer.</summary>
    public static DateTimeOffset StartOf(long index, long step, DateTimeOffset origin) =>
        new((long)Int128.Clamp(origin.UtcTicks + Math.BigMul(index, step), 0, LastTick), TimeSpan.Zero);
}
