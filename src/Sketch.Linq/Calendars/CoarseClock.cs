namespace Sketch.Linq.Calendars;

/// <summary>
/// The system's millisecond counter. Reading the exact clock costs more than sketching an item, and this costs a fraction of that. So
/// a hot path reads the exact clock once, and asks this for how long the reading stays good.
/// </summary>
internal static class CoarseClock
{
    /// <summary>A deadline that has always passed.</summary>
    public const long Expired = long.MinValue;

    // The counter moves every 16 ms at the slowest, so it is always less than this behind.
    private const long MostLagMilliseconds = 40;

    public static long Now => Environment.TickCount64;

    /// <summary>Gives a deadline. While <see cref="Now"/> is less, it is certain that <paramref name="ticks"/> have not passed.</summary>
    /// <param name="start">The counter, read just before the exact clock.</param>
    /// <param name="ticks">The time for which the exact reading stays good.</param>
    /// <param name="mostMilliseconds">An upper limit. The default lets a wall clock that is set go unnoticed for a second.</param>
    public static long Deadline(long start, long ticks, long mostMilliseconds = 1000) =>
        start + Math.Min((ticks / TimeSpan.TicksPerMillisecond) - MostLagMilliseconds, mostMilliseconds);
}
