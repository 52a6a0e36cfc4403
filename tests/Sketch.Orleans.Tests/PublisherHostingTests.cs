using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Sketch.Orleans.Hosting;

namespace Sketch.Orleans.Tests;

public class PublisherHostingTests
{
    private static readonly PublishOptions Manual = new() { Interval = TimeSpan.FromDays(1), FlushTimeout = Wait.Limit };

    [RedisFact]
    public async Task Two_replicas_give_one_count_with_what_each_added_while_it_stopped()
    {
        using var redis = new RedisServer();
        using IHost silo = await Replica(TestHosts.Silo(redis), lastKey: 100).StartedAsync();
        using IHost client = await Replica(new() { Redis = redis.Endpoint, Role = ClusterRole.Client }, lastKey: 101).StartedAsync();
        Array.ForEach<long>([1, 2, 3], silo.Services.GetRequiredService<ISketchPublisher<long>>().Add);
        Array.ForEach<long>([3, 4], client.Services.GetRequiredService<ISketchPublisher<long>>().Add);
        await client.UntilHealthAsync(HealthStatus.Healthy);
        await client.StopAsync();
        await silo.StopAsync();

        using IHost next = await TestHosts.Build(TestHosts.Silo(redis)).StartedAsync();
        (await next.Cluster().ReadAsync("users")).Should().Be(Estimate.Exact(6));
        await next.StopAsync();

        static IHost Replica(SketchClusterOptions options, long lastKey) => TestHosts.Build(options, services => services
            .AddHostedService(provider => new LastRequest(provider.GetRequiredService<ISketchPublisher<long>>(), lastKey))
            .AddSketchPublisher<long>("users", Manual).EstimateDistinct());
    }

    [Fact]
    public async Task An_attached_host_flushes_even_if_its_silo_is_registered_later_and_so_stops_first()
    {
        var storage = new FakeStorage();
        using IHost host = await TestHosts.Build(
            new() { Role = ClusterRole.Attached },
            services => services.AddSketchPublisher<long>("hits", Manual).Count().AddOwnSilo(storage)).StartedAsync();
        host.Services.GetRequiredService<ISketchPublisher<long>>().Add(1);
        await host.StopAsync();

        using IHost next = await TestHosts.Build(new() { Role = ClusterRole.Attached }, services => services.AddOwnSilo(storage))
            .StartedAsync();
        (await next.Cluster().ReadAsync("hits")).Should().Be(Estimate.Exact(1));
        await next.StopAsync();
    }

    [Fact]
    public async Task An_attached_cluster_without_its_storage_fails_and_names_it()
    {
        using IHost host = await TestHosts.Build(
            new() { Role = ClusterRole.Attached },
            services => services.AddOwnSilo(storage: null).AddSketchPublisher<long>("hits", Manual).Count()).StartedAsync();
        ISketchPublisher<long> publisher = host.Services.GetRequiredService<ISketchPublisher<long>>();
        publisher.Add(1);

        Exception[] errors =
        [
            await Enumerable.Range(0, 3).PublishTo(host.Cluster(), "keys").Count().Throws<PublishException>(),
            await publisher.FlushAsync().Throws<PublishException>(),
            await host.Cluster().ReadAsync("keys").Throws<OrleansConfigurationException>(),
            await host.Cluster().Running("keys", TimeSpan.FromSeconds(1)).FirstAsync().AsTask().Throws<OrleansConfigurationException>(),
        ];
        errors.Should().AllSatisfy(error => error.Message.Should().Contain("storage named 'sketches'"));
        await host.UntilHealthAsync(HealthStatus.Unhealthy, "storage named 'sketches'");
        await host.StopAsync();
    }

    [Fact]
    public void Publishers_of_one_type_are_told_apart_by_name()
    {
        using IHost host = TestHosts.Build(more: services => services
            .AddSketchPublisher<long>("users").EstimateDistinct().AddSketchPublisher<long>("hits").Count()
            .AddSketchPublisher<string>("pages").EstimateF2());

        host.Services.GetRequiredKeyedService<ISketchPublisher<long>>("users").Name.Should().Be("users");
        host.Services.GetRequiredService<ISketchPublisher<string>>()
            .Should().BeSameAs(host.Services.GetRequiredKeyedService<ISketchPublisher<string>>("pages"));
        Assert.Throws<InvalidOperationException>(host.Services.GetService<ISketchPublisher<long>>).Message.Should().Contain("by its name");
    }

    [Fact]
    public void Mistakes_in_a_registration_are_refused()
    {
        IServiceCollection services = new ServiceCollection().AddSketchPublisher<long>("users").EstimateDistinct();
        int registered = services.Count;
        Assert.Throws<InvalidOperationException>(() => services.AddSketchPublisher<long>("users").Count());
        Assert.Throws<ArgumentException>("name", () => services.AddSketchPublisher<long>(" "));
        Assert.Throws<ArgumentOutOfRangeException>(
            "epsilon", () => services.AddSketchPublisher<long>("a").EstimateDistinct(epsilon: 0.0002));
        Assert.Throws<ArgumentOutOfRangeException>("options", () => Limited(100));
        Assert.Throws<ArgumentOutOfRangeException>("options", () => Limited(100_000).EstimateDistinct()).Message.Should().Contain("32 KiB");
        services.Should().HaveCount(registered);

        using ServiceProvider provider = services.BuildServiceProvider();
        Assert.Throws<InvalidOperationException>(provider.GetService<ISketchPublisher<long>>).Message.Should().Contain("AddSketchCluster");

        PublishQuery<long, IServiceCollection> Limited(long bytes) =>
            services.AddSketchPublisher<long>("a", new PublishOptions { MaxBacklogBytes = bytes });
    }

    [RedisFact]
    public async Task A_client_whose_Orleans_starts_in_an_unknown_way_is_left_to_Orleans_with_a_warning()
    {
        using var redis = new RedisServer();
        using IHost silo = await TestHosts.Build(TestHosts.Silo(redis)).StartedAsync();
        ConcurrentQueue<string> log = [];
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        ClientConnection.Add(builder.Services, client =>
        {
            OrleansSetup.Client(client, new(), StackExchange.Redis.ConfigurationOptions.Parse(redis.Endpoint));
            client.Services.AddHostedService(_ => new LastRequest(null, 0));
        });
        builder.Services.AddSketchCluster(new() { Role = ClusterRole.Attached }).AddSingleton<ILogger<SketchCluster>>(new QueueLogger(log));
        using IHost client = await builder.Build().StartedAsync();

        log.Should().ContainMatch("Warning: *unknown way*");
        (await Enumerable.Range(0, 3).PublishTo(client.Cluster(), "keys").Count().Soon()).Items.Should().Be(3);
        await client.StopAsync();
        await silo.StopAsync();
    }

    /// <summary>Like a web server that finishes a request while it stops.</summary>
    private sealed class LastRequest(ISketchPublisher<long>? publisher, long key) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.Run(() => publisher?.Add(key), CancellationToken.None);
    }
}
