using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace Sketch.Benchmarks;

/// <summary>A distinct gauge beside a counter that the OpenTelemetry SDK listens to, in time per call, with one tag of 20 routes.</summary>
[WarmupCount(6)]
public class Gauges
{
    private const int Calls = 100_000;

    private readonly string[] _users = [.. Streams.Random(Calls).Select(user => $"user-{(uint)user}")];
    private readonly string[] _routes = Routes();
    private MeterProvider _provider = null!;
    private Counter<long> _counter = null!;
    private DistinctGauge<string> _strings = null!;
    private DistinctGauge<long> _longs = null!;

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var meter = new Meter(nameof(Gauges));
        _provider = Sdk.CreateMeterProviderBuilder().AddMeter(meter.Name).AddInMemoryExporter(new List<Metric>()).Build();
        _counter = meter.CreateCounter<long>("requests");
        _strings = meter.CreateDistinctGauge<string>("names", TimeSpan.FromMinutes(5));
        _longs = meter.CreateDistinctGauge<long>("numbers", TimeSpan.FromMinutes(5));
    }

    [GlobalCleanup]
    public void Cleanup()
    {
        _provider.Dispose();
        _counter.Meter.Dispose();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public void CounterAdd() => OnThreads(() =>
    {
        for (int i = 0; i < Calls; i++)
        {
            _counter.Add(1, new KeyValuePair<string, object?>("route", _routes[i]));
        }
    });

    [Benchmark(OperationsPerInvoke = Calls)]
    public void RecordString() => OnThreads(() =>
    {
        for (int i = 0; i < Calls; i++)
        {
            _strings.Record(_users[i], new KeyValuePair<string, object?>("route", _routes[i]));
        }
    });

    [Benchmark(OperationsPerInvoke = Calls)]
    public void RecordLong() => OnThreads(() =>
    {
        for (int i = 0; i < Calls; i++)
        {
            _longs.Record(i, new KeyValuePair<string, object?>("route", _routes[i]));
        }
    });

    private static string[] Routes()
    {
        string[] names = [.. Enumerable.Range(0, 20).Select(route => $"/api/things{route}/{{id}}")];
        return [.. Streams.Zipf(Calls, names.Length).Select(route => names[route])];
    }

    // Every thread makes all of the calls, so the time is what one caller sees.
    private void OnThreads(Action calls) => Parallel.For(0, Threads, _ => calls());
}
