using System.Net;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;
using StackExchange.Redis;

namespace Sketch.Orleans.Hosting;

/// <summary>Configures Orleans for each role.</summary>
internal static class OrleansSetup
{
    // Orleans looks for new silos once a minute, which would keep a client waiting long after a restart or an upgrade.
    private static readonly TimeSpan GatewayRefresh = TimeSpan.FromSeconds(5);

    // After all silos were killed, a new one waits until they have missed three heartbeats. Orleans' own are 30 seconds apart.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    public static void Embedded(ISiloBuilder silo, SketchClusterOptions options)
    {
        int port = options.SiloPort ?? Ports.Free(options.Address);
        silo.UseDevelopmentClustering(new IPEndPoint(options.Address, port));
        silo.AddMemoryGrainStorage(SketchClusterOptions.StorageName, storage => StoreBinary(storage));
        Listen(silo, options, port, options.GatewayPort ?? 0);
    }

    public static void Silo(ISiloBuilder silo, SketchClusterOptions options, ConfigurationOptions redis)
    {
        silo.UseRedisClustering(clustering => clustering.ConfigurationOptions = redis);
        silo.Configure<ClusterMembershipOptions>(membership => membership.IAmAliveTablePublishTimeout = Heartbeat);
        silo.AddRedisGrainStorage(SketchClusterOptions.StorageName, builder => StoreBinary(builder)
            .Configure<IOptions<ClusterOptions>>((storage, cluster) =>
            {
                storage.ConfigurationOptions = redis;
                storage.DeleteStateOnClear = true;
                storage.GetStorageKey = (state, grain) => KeyOf(cluster.Value.ServiceId, grain, state);
            }));
        Listen(
            silo, options, options.SiloPort ?? EndpointOptions.DEFAULT_SILO_PORT,
            options.GatewayPort ?? EndpointOptions.DEFAULT_GATEWAY_PORT);
    }

    public static void Client(IClientBuilder client, SketchClusterOptions options, ConfigurationOptions redis)
    {
        client.UseRedisClustering(clustering => clustering.ConfigurationOptions = redis);
        client.Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = GatewayRefresh);
        client.Configure<TypeManagementOptions>(types => types.TypeMapRefreshInterval = GatewayRefresh);
        Identify(client.Services, options);
    }

    // A name's records have Orleans' default keys, under "state". The records of the list of names are under "names".
    private static string KeyOf(string service, GrainId grain, string state)
    {
        string id = grain.ToString();
        return $"{service}/{(id.StartsWith(DirectoryGrain.Type, StringComparison.Ordinal) ? "names" : "state")}/{id}/{state}";
    }

    private static void Listen(ISiloBuilder silo, SketchClusterOptions options, int siloPort, int gatewayPort)
    {
        silo.ConfigureEndpoints(options.Address, siloPort, gatewayPort);
        silo.Services.AddTransient<IConfigurationValidator, Ports>();
        Identify(silo.Services, options);
    }

    private static void Identify(IServiceCollection services, SketchClusterOptions options) =>
        services.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = options.ClusterId);

    // The default, JSON, would make sketches a third larger.
    private static OptionsBuilder<TOptions> StoreBinary<TOptions>(OptionsBuilder<TOptions> builder)
        where TOptions : class, IStorageProviderSerializerOptions =>
        builder.Configure<Serializer>(
            (storage, serializer) => storage.GrainStorageSerializer = new OrleansGrainStorageSerializer(serializer));
}
