using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace Sketch.Orleans.Monitoring;

/// <summary>The latest time that a publisher lost items or was refused.</summary>
internal sealed record Loss(string Name, string Reason, long Timestamp);

/// <summary>A host's running publishers, and their instruments. Dashboards depend on the names, so those never change.</summary>
internal sealed class Telemetry
{
    public const string MeterName = "Sketch.Orleans";

    private readonly ConcurrentDictionary<Progress, bool> _running = [];

    public Telemetry(Meter meter)
    {
        Sent = meter.CreateCounter<long>("sketch.publisher.sent", "By", "The bytes of the sketches that the cluster has acknowledged.");
        Failures = meter.CreateCounter<long>("sketch.publisher.failures", "{call}", "Calls to the cluster that failed or were refused.");
        Unconfirmed = meter.CreateCounter<long>("sketch.publisher.unconfirmed", "{item}", "Items given up on without an acknowledgement.");
        Dropped = meter.CreateCounter<long>("sketch.publisher.dropped", "{item}", "Items that came when a publisher was full or stopped.");
        meter.CreateObservableUpDownCounter(
            "sketch.publisher.backlog", () => ByName(all => all.Sum(progress => progress.Pending)), "{item}",
            "Items that the cluster has yet to acknowledge.");
        meter.CreateObservableGauge(
            "sketch.publisher.acknowledgement.age", () => ByName(all => all.Max(progress => progress.SinceConfirmed.TotalSeconds)), "s",
            "The time since a publisher's last acknowledged batch, or since its start.");
    }

    public Counter<long> Sent { get; }

    public Counter<long> Failures { get; }

    public Counter<long> Unconfirmed { get; }

    public Counter<long> Dropped { get; }

    public Loss? LastLoss { get; set; }

    public IEnumerable<Progress> Running => _running.Keys;

    // A long-lived publisher's groups share its tag, or tenants would multiply the series.
    public static KeyValuePair<string, object?> TagOf(string name) => new("sketch.name", name);

    public void Add(Progress progress) => _running[progress] = true;

    public void Remove(Progress progress) => _running.TryRemove(progress, out _);

    private IEnumerable<Measurement<T>> ByName<T>(Func<IEnumerable<Progress>, T> value)
        where T : struct => Running.GroupBy(progress => progress.Name).Select(all => new Measurement<T>(value(all), TagOf(all.Key)));
}
