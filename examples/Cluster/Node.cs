using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Sketch.Orleans;
using StackExchange.Redis;

namespace Cluster;

/// <summary>Runs some work in a host that belongs to the cluster, and turns failures into one line and an exit code.</summary>
internal static class Node
{
    public static SketchCluster Cluster(this IServiceProvider services) => services.GetRequiredService<SketchCluster>();

    public static async Task<int> RunAsync(
        SketchClusterOptions options,
        bool fastFailover,
        Func<IServiceProvider, CancellationToken, Task> work,
        Action<IServiceCollection>? register = null)
    {
        try
        {
            using IHost host = Build(options, fastFailover, register);
            if (options.Redis is not null && !await AnswersAsync(options.Redis))
            {
                string servers = string.Join(", ", ConfigurationOptions.Parse(options.Redis).EndPoints);
                return Fail($"Redis does not answer at {servers}. Start it, or correct --redis.");
            }

            CancellationToken stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
            await host.StartAsync();
            try
            {
                await work(host.Services, stopping);
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                // Ctrl+C is the normal way to end.
            }
            finally
            {
                await host.StopAsync();
            }

            return 0;
        }
        catch (Exception error)
        {
            // Orleans puts stack traces into some messages.
            return Fail(error.Message.Split('\n')[0]);
        }
    }

    private static IHost Build(SketchClusterOptions options, bool fastFailover, Action<IServiceCollection>? register)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSketchCluster(options).AddHealthChecks().AddSketchCluster();
        register?.Invoke(builder.Services);
        builder.Logging
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(console => console.SingleLine = true)
            .SetMinimumLevel(LogLevel.None)
            .AddFilter("Sketch", LogLevel.Warning);
        if (fastFailover)
        {
            TimeSpan second = TimeSpan.FromSeconds(1);
            builder.Services
                .Configure<ClusterMembershipOptions>(
                    membership => (membership.ProbeTimeout, membership.TableRefreshTimeout) = (second, second))
                .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = second)
                .Configure<ClientMessagingOptions>(messages => messages.ResponseTimeout = 3 * second)
                .Configure<SiloMessagingOptions>(messages => messages.ResponseTimeout = 3 * second);
        }

        return builder.Build();
    }

    // A client would wait for Redis to appear, which at a prompt more likely hides a typing mistake.
    private static async Task<bool> AnswersAsync(string redis)
    {
        try
        {
            await using ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(redis);
            return connection.IsConnected;
        }
        catch (RedisException)
        {
            return false;
        }
    }

    private static int Fail(string message)
    {
        Console.Error.WriteLine(message);
        return 1;
    }
}
