using System.Diagnostics.Metrics;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    private const int GaugeSteps = 20;

    /// <summary>Creates a gauge of the distinct keys in a rolling window, with a series for each set of tags.</summary>
    /// <typeparam name="T">The key type.</typeparam>
    /// <param name="meter">The meter that publishes the gauge. Disposing it ends the gauge.</param>
    /// <param name="name">The instrument's name.</param>
    /// <param name="window">
    /// How long a recorded key stays in the count. The window moves in 20 steps, so a key may expire up to 5% early.
    /// </param>
    /// <param name="unit">The instrument's unit, such as <c>{user}</c>.</param>
    /// <param name="description">The instrument's description.</param>
    /// <param name="epsilon">The relative error of each series' value (0.01 is 1%).</param>
    /// <param name="delta">The probability that a series' error exceeds epsilon.</param>
    /// <param name="options">The limit on tag sets, the clock, and how keys are hashed.</param>
    /// <returns>The gauge. As with a counter, a second call with the same meter, name and settings returns the same object.</returns>
    /// <example><code>var active = meter.CreateDistinctGauge&lt;string&gt;("app.active_users", TimeSpan.FromMinutes(5));</code></example>
    /// <exception cref="ArgumentNullException">The meter, the name or the windows are null.</exception>
    /// <exception cref="ArgumentException">
    /// The name is blank, or is that of a distinct gauge with other settings. Or the window or the accuracy is out of range, or the
    /// series could need more than 4 GiB.
    /// </exception>
    /// <exception cref="NotSupportedException">The key type has no encoding.</exception>
    public static DistinctGauge<T> CreateDistinctGauge<T>(
        this Meter meter,
        string name,
        TimeSpan window,
        string? unit = null,
        string? description = null,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctGaugeOptions<T>? options = null)
    {
        if (window < TimeSpan.FromMilliseconds(GaugeSteps))
        {
            throw new ArgumentOutOfRangeException(nameof(window), window, $"window must be {GaugeSteps} milliseconds or more.");
        }

        long step = window.Ticks / GaugeSteps;
        TimeWindows windows = TimeWindows.Of(new(GaugeSteps * step), new(step));
        return meter.CreateDistinctGauge(name, windows, unit, description, epsilon, delta, options);
    }

    /// <summary>Creates a gauge of the distinct keys in windows with a step of your choice, or on a calendar.</summary>
    /// <param name="windows">The windows' length and step. The gauge shows the window that ends with the current step.</param>
    /// <example><code>var today = meter.CreateDistinctGauge&lt;string&gt;("app.users_today", TimeWindows.Days(berlin));</code></example>
    /// <inheritdoc cref="CreateDistinctGauge{T}(Meter, string, TimeSpan, string, string, double, double, DistinctGaugeOptions{T})"/>
    public static DistinctGauge<T> CreateDistinctGauge<T>(
        this Meter meter,
        string name,
        TimeWindows windows,
        string? unit = null,
        string? description = null,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctGaugeOptions<T>? options = null)
    {
        ArgumentNullException.ThrowIfNull(meter);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(windows);
        options ??= new();
        var settings = new GaugeSettings(
            windows, DistinctPlan.For(new(epsilon, delta)), options.CardinalityLimit, options.TimeProvider ?? TimeProvider.System);
        return MeterGauges.GetOrCreate(meter, name, unit, description, settings.Checked(), SketchOptions<T>.HasherOf(options));
    }
}
