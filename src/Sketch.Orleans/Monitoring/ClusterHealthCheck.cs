using Microsoft.Extensions.Diagnostics.HealthChecks;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace Sketch.Orleans.Monitoring;

/// <summary>Checks Redis, then a silo, then this host's publishers, and reports the first problem that it finds.</summary>
internal sealed class ClusterHealthCheck(IServiceProvider services) : IHealthCheck
{
    // Each check reads one small record of this name, which need not exist.
    private const string Probe = "health-check";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LossMemory = TimeSpan.FromMinutes(5);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (services.GetService<SketchCluster>()?.Link is not ClusterLink link)
        {
            return new(context.Registration.FailureStatus, "This host has no cluster. Call AddSketchCluster on its services.");
        }

        Progress[] publishers = [.. link.Telemetry.Running];
        Dictionary<string, object> data = new() { ["backlog"] = publishers.Sum(publisher => publisher.Pending) };

        // A silo that reaches its storage is at worst degraded. Restarting it would not help if it is a peer that doesn't answer.
        bool isSilo = services.GetService<ILocalSiloDetails>() is not null;
        string? outage = await AskAsync("Redis does not answer", MembershipAsync, cancellationToken).ConfigureAwait(false)
            ?? await (isSilo ? AskAsync("This silo's storage does not answer", StorageAsync, cancellationToken) : RoundTripAsync())
                .ConfigureAwait(false);
        if (outage is not null)
        {
            return new(context.Registration.FailureStatus, outage, data: data);
        }

        string? trouble = await AskAsync("Redis takes no writes", WriteAsync, cancellationToken).ConfigureAwait(false)
            ?? (isSilo ? await RoundTripAsync().ConfigureAwait(false) : null)
            ?? publishers.Select(publisher => publisher.Trouble).FirstOrDefault(text => text is not null);
        trouble ??= link.Telemetry.LastLoss is Loss loss && link.Clock.GetElapsedTime(loss.Timestamp) < LossMemory
            ? $"The publisher of '{loss.Name}' could not store all of its items. {loss.Reason}"
            : services.GetRequiredService<SiloClock>().Disagreement;
        return new(trouble is null ? HealthStatus.Healthy : HealthStatus.Degraded, trouble, data: data);

        Task<string?> RoundTripAsync() =>
            AskAsync("The cluster does not answer", () => WellAsync(CallAsync(link.Reach(), isSilo)), cancellationToken);
    }

    // The probe's grain is on one silo, which may be this one. Counting activations is the cheapest call that reaches them all.
    private static Task CallAsync(IGrainFactory grains, bool everySilo) => Task.WhenAll(
        grains.GetGrain<INameGrain>(Probe).IsClosedAsync(),
        everySilo ? grains.GetGrain<IManagementGrain>(0).GetTotalActivationCount() : Task.CompletedTask);

    private static async Task<string?> AskAsync(string fault, Func<Task<string?>> ask, CancellationToken token)
    {
        try
        {
            return await ask().WaitAsync(Patience, token).ConfigureAwait(false);
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            return $"{fault}: {error.Brief()}";
        }
    }

    private static async Task<string?> WellAsync(Task work)
    {
        await work.ConfigureAwait(false);
        return null;
    }

    private Task<string?> StorageAsync() =>
        WellAsync(new Record<Definition>(services, GrainId.Create(NameGrain.Type, Probe)).ReadAsync());

    private Task<string?> WriteAsync() => WellAsync(services.GetService<RedisProbe>()?.WriteAsync() ?? Task.CompletedTask);

    // If Redis loses its list of silos, they still answer the clients that are connected, so a round trip would not show the loss.
    private async Task<string?> MembershipAsync()
    {
        if (services.GetService<RedisProbe>() is not RedisProbe probe)
        {
            return null;
        }

        IDatabase redis = await probe.DatabaseAsync().ConfigureAwait(false);
        RedisKey table = services.GetRequiredService<IOptions<RedisClusteringOptions>>().Value
            .CreateRedisKey(services.GetRequiredService<IOptions<ClusterOptions>>().Value);
        if (!await redis.KeyExistsAsync(table).ConfigureAwait(false))
        {
            return "Redis lists no silos: none has started yet, or Redis has lost its data. If it has, restore it and restart every silo.";
        }

        return services.GetService<ILocalSiloDetails>() is { } silo
            && (await services.GetRequiredService<IMembershipTable>().ReadAllAsync(CancellationToken.None).ConfigureAwait(false))
                .Members.All(member => !member.Item1.SiloAddress.Equals(silo.SiloAddress))
            ? "Redis does not list this silo, so it has lost data since the silo started. Restore it, and restart every silo."
            : null;
    }
}
