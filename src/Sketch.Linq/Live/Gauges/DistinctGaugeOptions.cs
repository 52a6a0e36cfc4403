namespace Sketch.Linq;

/// <summary>The settings of <c>CreateDistinctGauge</c>, as in <c>options: new() { CardinalityLimit = 100 }</c>.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
public sealed class DistinctGaugeOptions<TKey> : SketchOptions<TKey>
{
    /// <summary>Gets the most tag sets that have a series of their own at one time, which is 2,000 by default.</summary>
    /// <remarks>
    /// Further ones share the series <c>otel.metric.overflow=true</c>. As in OpenTelemetry, that series and the one without tags come
    /// on top of the limit.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is less than 1.</exception>
    public int CardinalityLimit
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(
            nameof(CardinalityLimit), value, "CardinalityLimit must be 1 or more.");
    } = 2000;

    /// <summary>Gets the clock, or null for the system's.</summary>
    public TimeProvider? TimeProvider { get; init; }
}
