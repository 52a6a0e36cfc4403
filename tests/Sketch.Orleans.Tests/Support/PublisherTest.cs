using Microsoft.Extensions.DependencyInjection;
using Sketch.Orleans.Publishing;

namespace Sketch.Orleans.Tests.Support;

/// <summary>A test of long-lived publishers, which it starts and stops as a host would.</summary>
public abstract class PublisherTest(TestSilos silos) : ClusterTest(silos), IDisposable
{
    /// <summary>Nothing is sent unless the test flushes.</summary>
    protected static readonly PublishOptions Manual =
        new() { Interval = TimeSpan.FromDays(1), Retention = 3 * Hour, Shards = 1, FlushTimeout = Wait.Limit };

    private readonly List<ServiceProvider> _providers = [];

    public void Dispose()
    {
        _providers.ForEach(provider => provider.Dispose());
        GC.SuppressFinalize(this);
    }

    protected static Task StopAsync(ISketchPublisher<long> publisher) =>
        ((IHostedPublisher)publisher).StopAsync(default).WaitAsync(Wait.Limit);

    protected async Task<ISketchPublisher<long>> StartAsync(
        Func<IServiceCollection, IServiceCollection> register, SketchCluster? cluster = null)
    {
        _providers.Add(register(new ServiceCollection().AddSingleton(cluster ?? Cluster)).BuildServiceProvider());
        ISketchPublisher<long> publisher = _providers[^1].GetRequiredService<ISketchPublisher<long>>();
        await ((IHostedPublisher)publisher).StartAsync(default);
        return publisher;
    }

    protected Task<ISketchPublisher<long>> StartCountAsync(PublishOptions options) =>
        StartAsync(services => services.AddSketchPublisher<long>(Name, options).Count());
}
