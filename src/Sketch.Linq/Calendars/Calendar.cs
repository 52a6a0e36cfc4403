namespace Sketch.Linq.Calendars;

/// <summary>Arithmetic on fixed steps of time that stays in range near the minimum and maximum of <see cref="DateTime"/>.</summary>
internal static class Calendar
{
    public const long LastTick = 3_155_378_975_999_999_999;

    /// <summary>Divides by a positive number, rounding down.</summary>
    public static long Floor(long value, long divisor)
    {
        (long quotient, long remainder) = Math.DivRem(value, divisor);
        return remainder < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The instant at which a step begins, clamped to the range of <see cref="DateTimeOffset"/>.</summary>
    public static DateTimeOffset StartOf(long index, long step, DateTimeOffset origin) =>
        new((long)Int128.Clamp(origin.UtcTicks + Math.BigMul(index, step), 0, LastTick), TimeSpan.Zero);
}
