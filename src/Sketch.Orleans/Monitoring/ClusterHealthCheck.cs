using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Sketch.Orleans.Grains;
using Sketch.Orleans.Hosting;
using StackExchange.Redis;

namespace Sketch.Orleans.Monitoring;

/// <summary>Asks Redis, then a silo, then this host's publishers, and reports the first that is unwell.</summary>
internal sealed class ClusterHealthCheck(IServiceProvider services) : IHealthCheck
{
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
        string? outage = await AskAsync("Redis", MembershipAsync, cancellationToken).ConfigureAwait(false)
            ?? await AskAsync("The cluster", () => RoundTripAsync(link), cancellationToken).ConfigureAwait(false);
        if (outage is not null)
        {
            return new(context.Registration.FailureStatus, outage, data: data);
        }

        string? trouble = publishers.Select(publisher => publisher.Failure is string cause
            ? $"The publisher of '{publisher.Name}' is retrying: {cause}"
            : null).FirstOrDefault(text => text is not null);
        trouble ??= link.Telemetry.LastLoss is Loss loss && link.Clock.GetElapsedTime(loss.Timestamp) < LossMemory
            ? $"The publisher of '{loss.Name}' could not store all of its items. {loss.Reason}"
            : services.GetRequiredService<SiloClock>().Disagreement;
        return new(trouble is null ? HealthStatus.Healthy : HealthStatus.Degraded, trouble, data: data);
    }

    private static async Task<string?> AskAsync(string whom, Func<Task<string?>> ask, CancellationToken token)
    {
        try
        {
            return await ask().WaitAsync(Patience, token).ConfigureAwait(false);
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            return $"{whom} does not answer: {error.Brief()}";
        }
    }

    // It reads one small record, and no name has a control character to match.
    private static async Task<string?> RoundTripAsync(ClusterLink link)
    {
        await DirectoryGrain.Of(link.Grains(), "").ListAsync("\n").ConfigureAwait(false);
        return null;
    }

    // Silos that Redis has forgotten still answer those who are connected, so a round trip doesn't show it.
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
