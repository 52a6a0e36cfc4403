using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;

namespace Sketch.Orleans.Tests.Support;

/// <summary>Hosts that are set up as a user's would be.</summary>
public static class TestHosts
{
    public static IHost Build(
        SketchClusterOptions? options = null, Action<IServiceCollection>? more = null, ConcurrentQueue<string>? log = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSketchCluster(options)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))
            .Configure<ClientMessagingOptions>(messages => messages.ResponseTimeout = TimeSpan.FromSeconds(3));
        builder.Services.AddHealthChecks().AddSketchCluster();
        builder.Services.AddSingleton<ILogger<SketchCluster>>(new QueueLogger(log ?? []));
        more?.Invoke(builder.Services);
        return builder.Build();
    }

    public static async Task<IHost> StartedAsync(this IHost host)
    {
        await host.StartAsync().WaitAsync(Wait.Limit);
        return host;
    }

    /// <summary>The settings of a silo on free ports.</summary>
    public static SketchClusterOptions Silo(RedisServer redis, TimeProvider? clock = null)
    {
        int[] ports = FreePorts(2);
        return new() { Redis = redis.Endpoint, SiloPort = ports[0], GatewayPort = ports[1], TimeProvider = clock };
    }

    /// <summary>Sets up Orleans as an application with its own silo would.</summary>
    public static IServiceCollection AddOwnSilo(this IServiceCollection services, FakeStorage? storage)
    {
        services.AddOrleans(silo => silo.UseLocalhostClustering(RedisServer.FreePort(), gatewayPort: 0));
        return storage is null ? services : services.AddKeyedSingleton<IGrainStorage>(SketchClusterOptions.StorageName, (provider, _) =>
        {
            storage.Serializer = new OrleansGrainStorageSerializer(provider.GetRequiredService<Serializer>());
            return storage;
        });
    }

    public static async Task<HealthReportEntry> HealthAsync(this IHost host) =>
        (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["sketch-cluster"];

    public static Task UntilHealthAsync(this IHost host, HealthStatus status, string text = "") => Wait.Until(async () =>
    {
        HealthReportEntry health = await host.HealthAsync();
        $"{health.Status}: {health.Description}".Should().StartWith($"{status}").And.Match($"*{text}*");
        return true;
    });

    public static SketchCluster Cluster(this IHost host) => host.Services.GetRequiredService<SketchCluster>();

    public static int[] FreePorts(int count) =>
        [.. Enumerable.Range(0, int.MaxValue).Select(_ => RedisServer.FreePort()).Distinct().Take(count)];
}
