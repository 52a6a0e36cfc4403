using System.Diagnostics.Metrics;

namespace Sketch.Linq.Live;

/// <summary>
/// Finds a meter's distinct gauge by name. A meter reuses a counter of the same name, but not an observable instrument. Two gauges of the
/// same name would each see a part of the keys, and an exporter would show only one of them.
/// </summary>
internal static class MeterGauges
{
    private static readonly ConditionalWeakTable<Meter, Dictionary<string, object>> Gauges = [];

    public static DistinctGauge<T> GetOrCreate<T>(
        Meter meter, string name, string? unit, string? description, GaugeSettings settings, KeyHasher<T> hasher)
    {
        // OpenTelemetry ignores the case of names.
        Dictionary<string, object> gauges = Gauges.GetValue(meter, _ => new(StringComparer.OrdinalIgnoreCase));
        lock (gauges)
        {
            if (!gauges.TryGetValue(name, out object? known))
            {
                gauges[name] = known = new DistinctGauge<T>(meter, name, unit, description, settings, hasher);
            }

            return known is DistinctGauge<T> gauge && gauge.Has(settings, hasher) ? gauge : throw new ArgumentException(
                $"The meter already has a distinct gauge '{name}', with another key type, window, accuracy or options. Use another name.",
                nameof(name));
        }
    }
}
