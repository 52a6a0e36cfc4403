namespace Sketch.Linq.Statistics;

/// <summary>Addition that stops at the type's greatest value, for counts and deadlines that must never wrap around.</summary>
internal static class Saturating
{
    /// <summary>Adds an amount that is not negative.</summary>
    public static long Add(long value, long amount) => value > long.MaxValue - amount ? long.MaxValue : value + amount;

    /// <inheritdoc cref="Add(long, long)"/>
    public static TimeSpan Add(TimeSpan time, TimeSpan length) => new(Add(time.Ticks, length.Ticks));
}
