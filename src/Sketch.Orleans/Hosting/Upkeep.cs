using Orleans.Metadata;

namespace Sketch.Orleans.Hosting;

/// <summary>A silo's background work: it reads Redis's clock every minute, and sweeps expired buckets from all names every hour.</summary>
internal sealed class Upkeep(IServiceProvider services, SketchCluster cluster, SiloClock clock) : BackgroundService
{
    private static readonly TimeSpan FirstSweep = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan SweepPause = TimeSpan.FromHours(1);
    private static readonly TimeSpan ClockPause = TimeSpan.FromMinutes(1);

    private readonly RedisProbe? _redis = services.GetService<RedisProbe>();

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        if (services.GetService<ILocalSiloDetails>() is not null)
        {
            await HearRedisAsync().WaitAsync(cancellationToken).ConfigureAwait(false);
            await base.StartAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Whether this is the oldest silo, which sweeps for the whole cluster. Silos without our grains don't count.</summary>
    public bool IsOldest()
    {
        ClusterManifest manifest = services.GetRequiredService<IClusterManifestProvider>().Current;
        SiloAddress self = services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        return !manifest.Silos.Any(silo =>
            silo.Key.CompareTo(self) < 0 && silo.Value.Grains.ContainsKey(GrainType.Create(KeeperGrain.Type)));
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync(HearRedisAsync, ClockPause, ClockPause, TimeProvider.System, stoppingToken),
        RepeatAsync(
            () => cluster.Link.Logger.TryAsync(
                "sweep all names", () => IsOldest() ? cluster.SweepAsync(stoppingToken) : Task.CompletedTask),
            FirstSweep, SweepPause, cluster.Link.Clock, stoppingToken));

    private static async Task RepeatAsync(Func<Task> work, TimeSpan first, TimeSpan pause, TimeProvider timer, CancellationToken token)
    {
        for (TimeSpan wait = first; ; wait = pause)
        {
            await Task.Delay(wait, timer, token).ConfigureAwait(false);
            await work().WaitAsync(token).ConfigureAwait(false);
        }
    }

    private Task HearRedisAsync() => _redis is null
        ? Task.CompletedTask
        : cluster.Link.Logger.TryAsync("read Redis's clock", async () => clock.HearStorage(await _redis.TimeAsync().ConfigureAwait(false)));
}
