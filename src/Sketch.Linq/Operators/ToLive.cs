namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Turns a measure into an object that request handlers can add to from any thread.</summary>
    /// <param name="windows">The window of recent time to measure, or null to measure everything that is ever added.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>An empty live object.</returns>
    /// <example>
    /// <code>var users = new MeasureBuilder&lt;Hit&gt;().EstimateDistinct(h => h.UserId).ToLive(TimeWindows.Days(berlin));</code>
    /// </example>
    /// <exception cref="ArgumentException">
    /// The windows set <c>AllowedLateness</c>, <c>IdleTimeout</c> or <c>ReportEvery</c>, or need more than 4 GiB.
    /// </exception>
    /// <inheritdoc cref="ToSummary"/>
    public static LiveMeasure<TSource, TValue> ToLive<TSource, TValue>(
        this Measure<TSource, TValue> measure, TimeWindows? windows = null, TimeProvider? timeProvider = null)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return new(measure, windows, timeProvider);
    }

    // This is an extension method because an overload of LiveMeasure.Read would stop MapGet("/", live.Read) from compiling.
    /// <summary>Gives a recent result that all callers share, so that a handler can look a key up on every request.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="live">The live object.</param>
    /// <param name="maxAge">
    /// How old the result may be. If the shared result is older, this call computes a new one, and other callers wait for it.
    /// </param>
    /// <returns>A snapshot that misses no item added at least <paramref name="maxAge"/> before this call.</returns>
    /// <remarks>Returning the shared result allocates nothing. Clone a mutable result, such as a sketch, before you use it.</remarks>
    /// <example><code>Estimate tries = recent.Read(TimeSpan.FromSeconds(1)).Value[address];</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="live"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxAge"/> is negative.</exception>
    public static WindowResult<DateTimeOffset, TValue> Read<TSource, TValue>(this LiveMeasure<TSource, TValue> live, TimeSpan maxAge)
    {
        ArgumentNullException.ThrowIfNull(live);
        return maxAge >= TimeSpan.Zero ? live.Shared.NoOlderThan(maxAge) : throw new ArgumentOutOfRangeException(
            nameof(maxAge), maxAge, "maxAge is how old the result may be, and must be zero or more.");
    }
}
