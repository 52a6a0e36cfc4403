using System.Diagnostics.Metrics;
using Microsoft.Extensions.Time.Testing;

namespace Sketch.Linq.Tests.Gauges;

/// <summary>A meter, a clock that stands at the start of a step, and a scraper.</summary>
public abstract class GaugeTest : IDisposable
{
    protected const string Overflow = "otel.metric.overflow=True";
    protected static readonly TimeSpan Window = TimeSpan.FromMinutes(5);
    protected static readonly TimeSpan Step = Window / 20;

    protected Meter Meter { get; } = new("test");

    protected FakeTimeProvider Clock { get; } = new(new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    public void Dispose()
    {
        Meter.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static KeyValuePair<string, object?> Tag(string name, object? value) => new(name, value);

    /// <summary>The values by their tags, which are sorted and written as <c>a=1,b=2</c>. A repeated series throws.</summary>
    protected static Dictionary<string, long> Scrape<T>(DistinctGauge<T> gauge)
    {
        Dictionary<string, long> values = [];
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<long>(
            (_, value, tags, _) => values.Add(string.Join(',', tags.ToArray().Select(tag => $"{tag.Key}={tag.Value}").Order()), value));
        listener.EnableMeasurementEvents(gauge.Instrument);
        listener.RecordObservableInstruments();
        return values;
    }

    protected static void ShouldShow<T>(DistinctGauge<T> gauge, params (string Tags, long Value)[] expected) =>
        Scrape(gauge).Select(pair => (pair.Key, pair.Value)).Order().Should().Equal(expected.Order());

    protected DistinctGauge<long> Create(int limit = 2000) =>
        Meter.CreateDistinctGauge<long>("users", Window, options: new() { TimeProvider = Clock, CardinalityLimit = limit });
}
