using System.Diagnostics.Metrics;
using Orleans.Serialization;
using StackExchange.Redis;

namespace Sketch.Orleans;

/// <summary>Registers cluster-wide estimates with a host.</summary>
public static partial class SketchClusterServiceCollectionExtensions
{
    /// <summary>
    /// Adds a <see cref="SketchCluster"/>, and the Orleans silo or client behind it, which starts and stops with the host.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="options">The settings, or null for one silo on loopback that keeps its estimates in memory.</param>
    /// <returns>The same services.</returns>
    /// <example><code>builder.Services.AddSketchCluster(new() { Redis = "localhost:6379", Role = ClusterRole.Client });</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="services"/> is null.</exception>
    /// <exception cref="ArgumentException">A setting is out of range, or doesn't fit the role.</exception>
    /// <exception cref="InvalidOperationException">
    /// The services already have a cluster, or have Orleans and the role is not attached.
    /// </exception>
    public static IServiceCollection AddSketchCluster(this IServiceCollection services, SketchClusterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        options ??= new();
        ConfigurationOptions? redis = Check(options);
        if (services.Any(service => service.ServiceType == typeof(SketchCluster)))
        {
            throw new InvalidOperationException("AddSketchCluster was already called. A host belongs to one cluster.");
        }

        if (options.Role != ClusterRole.Attached && services.Any(service => service.ServiceType == typeof(IGrainFactory)))
        {
            throw new InvalidOperationException("This host already sets up Orleans. To use that set-up, set Role to ClusterRole.Attached.");
        }

        _ = (options.Role, redis) switch
        {
            (ClusterRole.Attached, _) => services,
            (_, null) => services.AddOrleans(silo => OrleansSetup.Embedded(silo, options)),
            (ClusterRole.Silo, _) => services.AddOrleans(silo => OrleansSetup.Silo(silo, options, redis)),
            _ => ClientConnection.Add(services, client => OrleansSetup.Client(client, options, redis)),
        };

        if (redis is not null)
        {
            services.AddSingleton(_ => new RedisProbe(redis));
        }

        services.AddSerializer(serializer => serializer.AddAssembly(typeof(SketchCluster).Assembly));
        services.AddMetrics().AddSingleton(provider => new SketchCluster(Link(provider, options.TimeProvider ?? TimeProvider.System)));
        services.AddSingleton(provider => new SiloClock(provider.GetRequiredService<SketchCluster>().Link));

        // Hosted services stop in reverse order, so these two stop after the application's own services, and just before Orleans.
        return services.AddHostedService<Upkeep>().AddHostedService(provider => new PublisherHost(
            provider.GetServices<IHostedPublisher>(), mayOutliveOrleans: options.Role == ClusterRole.Attached));
    }

    private static ClusterLink Link(IServiceProvider provider, TimeProvider clock)
    {
        ClientConnection? client = provider.GetService<ClientConnection>();
        var link = new ClusterLink(
            client is null ? provider.GetRequiredService<IGrainFactory> : () => client.Grains,
            clock,
            provider.GetRequiredService<ILogger<SketchCluster>>(),
            provider.GetService<IHostApplicationLifetime>()?.ApplicationStopped ?? default)
        {
            Telemetry = new(provider.GetRequiredService<IMeterFactory>().Create(Telemetry.MeterName)),
            Connected = token => client?.ConnectedAsync(token) ?? Task.CompletedTask,
            Releases = new(() => new(provider.GetRequiredService<IClusterManifestProvider>())),
        };
        foreach (SummaryKind kind in provider.GetServices<SummaryKind>())
        {
            link.Measures.Add(kind);
        }

        return link;
    }

    private static ConfigurationOptions? Check(SketchClusterOptions options)
    {
        if (options.Fault() is string fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        const string Form = "Redis must be a connection string that names a server, such as localhost:6379.";
        ConfigurationOptions? redis;
        try
        {
            redis = options.Redis is null ? null : ConfigurationOptions.Parse(options.Redis);
        }
        catch (ArgumentException error)
        {
            // The string itself stays out of the message, as it may hold a password.
            throw new ArgumentException(Form, nameof(options), error);
        }

        return redis is { EndPoints.Count: 0 } ? throw new ArgumentException(Form, nameof(options)) : redis;
    }
}
