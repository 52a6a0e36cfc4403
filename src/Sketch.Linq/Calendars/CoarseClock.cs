namespace Sketch.Linq.Calendars;

/// <summary>
/// The system's millisecond counter. Reading the exact clock costs more than sketching an item, and reading this counter costs far less. So
/// a hot path reads the exact clock once, and then uses the counter to tell when it must read the exact clock again.
/// </summary>
internal static class CoarseClock
{
    /// <summary>A deadline that has always passed.</summary>
    public const long Expired = long.MinValue;

    // The counter advances at least every 16 ms, so it always lags the exact clock by less than this.
    private const long MostLagMilliseconds = 40;

    public static long Now => Environment.TickCount64;

    /// <summary>Returns a counter value. While <see cref="Now"/> is below it, <paramref name="ticks"/> have not yet passed.</summary>
    /// <param name="start">The counter, read just before the exact clock.</param>
    /// <param name="ticks">The time for which the exact reading stays good.</param>
    /// <param name="mostMilliseconds">A cap on the wait. By default, a change to the wall clock is noticed within a second.</param>
    public static long Deadline(long start, long ticks, long mostMilliseconds = 1000) =>
        start + Math.Min((ticks / TimeSpan.TicksPerMillisecond) - MostLagMilliseconds, mostMilliseconds);
}
