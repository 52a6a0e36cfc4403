using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Sketch.Linq.Clustering;
using Sketch.Orleans.Grains;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests.Support;

/// <summary>A test with a name of its own on the shared silos, at half past twelve.</summary>
[Collection(nameof(TestSilos))]
public abstract class ClusterTest
{
    protected static readonly DateTimeOffset Noon = new(2026, 3, 10, 12, 0, 0, TimeSpan.Zero);
    protected static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Three hours are kept, on one shard, so that a test knows where its batches go.</summary>
    protected static readonly PublishOptions Quick = new() { Interval = TimeSpan.FromMilliseconds(5), Retention = 3 * Hour, Shards = 1 };

    private protected static readonly Definition Counts = new(new(Hour.Ticks, Quick.Retention.Ticks, 1), null);
    private protected static readonly Definition F2s = Counts with { EmptySketch = new F2Sketch<long>().ToBytes() };

    protected ClusterTest(TestSilos silos)
    {
        (Silos, silos.OnCall, silos.Storage.OnChange, silos.Storage.OnRead) = (silos, null, null, null);
        silos.Clock.Set(Noon.AddMinutes(30));
        Cluster = Connect(silos.Clock);
    }

    protected TestSilos Silos { get; }

    protected SketchCluster Cluster { get; }

    protected string Name { get; set; } = Guid.NewGuid().ToString("N");

    protected ConcurrentQueue<string> Logged { get; } = new();

    private protected IShardGrain Shard => Silos.Host.Client.Shard(Name, 0);

    /// <summary>A batch of keys for the hour that is so many after noon.</summary>
    private protected static Batch F2Batch(Stamp stamp, int hour, params long[] keys)
    {
        var sketch = new F2Sketch<long>();
        sketch.AddRange(keys);
        return new(stamp, Counts.Layout.BucketOf(Noon) + hour, new(keys.Length, sketch.ToBytes()));
    }

    private protected static Stamp NewPublisher(long ticket = 0) => new(Guid.NewGuid(), 1, ticket);

    protected SketchCluster Connect(TimeProvider clock, CancellationToken stopped = default) =>
        new(new(() => Silos.Host.Client, clock, new QueueLogger(Logged), stopped));

    /// <summary>Gives every silo a measure, as <c>AddSketchMeasure</c> would have at its start.</summary>
    protected Measure<TSource, TValue> OnSilos<TSource, TValue>(Measure<TSource, TValue> measure)
    {
        foreach (IServiceProvider silo in Silos.Services)
        {
            silo.GetRequiredService<SketchCluster>().Link.Measures.Add(SummaryKind.Of(measure));
        }

        return measure;
    }

    protected async Task<Estimate> InHour(int hour) => (await Cluster.ReadAsync(Name, Noon.AddHours(hour))).Estimate;

    protected void CutOff() => Silos.OnCall = _ => throw new IOException("The network is down.");

    protected Task UntilLogged(string text) => Wait.Until(() => Logged.Any(line => line.Contains(text, StringComparison.Ordinal)), text);
}
