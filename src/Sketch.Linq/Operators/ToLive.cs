namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Turns a measure into an object that request handlers can add to from any thread.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="measure">Any measure that merges.</param>
    /// <param name="windows">The window to keep, by the clock, or null for all time.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>An empty live object.</returns>
    /// <example>
    /// <code>var users = new MeasureBuilder&lt;Hit&gt;().EstimateDistinct(h => h.UserId).ToLive(TimeWindows.Days(berlin));</code>
    /// </example>
    /// <exception cref="ArgumentNullException"><paramref name="measure"/> is null.</exception>
    /// <exception cref="ArgumentException">The windows have a lateness, an idle timeout or reports, or need more than 4 GiB.</exception>
    /// <exception cref="NotSupportedException">The measure doesn't merge.</exception>
    public static LiveMeasure<TSource, TValue> ToLive<TSource, TValue>(
        this Measure<TSource, TValue> measure, TimeWindows? windows = null, TimeProvider? timeProvider = null)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return new(measure, windows, timeProvider);
    }
}
