using Orleans.Configuration;

namespace Sketch.Orleans.Hosting;

/// <summary>
/// Starts the Orleans client without tying the host to it. Orleans would hold up the start and then fail it, but a service must be
/// able to start, and to sketch, while the cluster is away.
/// </summary>
internal sealed class ClientConnection(IClusterClient client, IOptions<ClientMessagingOptions> messaging) : IHostedService, IDisposable
{
    // These are real time, like Orleans' own waits. Waiting at the start lets a host read at once if its cluster is up.
    private static readonly TimeSpan StartWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryWait = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private Task? _connected;

    /// <exception cref="IOException">No silo has been reached yet.</exception>
    public IGrainFactory Grains => _connected is { IsCompletedSuccessfully: true }
        ? client
        : throw new IOException(
            "This client has not reached a silo yet. Check that its host is started, and that Redis and a silo are running.");

    public static IServiceCollection Add(IServiceCollection services, Action<IClientBuilder> configure)
    {
        int before = services.Count;
        services.AddOrleansClient(client => configure(client.UseConnectionRetryFilter<Retry>()));
        ServiceDescriptor[] starters = [.. services.Skip(before).Where(service =>
            service.ServiceType == typeof(IHostedService) && service.ImplementationFactory is not null)];
        if (starters.Length != 1)
        {
            // The fallback is registered before Orleans, so that it logs its warning before Orleans blocks to wait for the cluster.
            services.Insert(before, ServiceDescriptor.Singleton<IHostedService, Fallback>());
            return services;
        }

        services.Remove(starters[0]);
        return services.AddSingleton<ClientConnection>().AddHostedService(provider => provider.GetRequiredService<ClientConnection>());
    }

    /// <summary>Waits for the first silo as long as Orleans would for an answer.</summary>
    public async Task ConnectedAsync(CancellationToken token)
    {
        await (_connected ?? Task.CompletedTask).WaitAsync(messaging.Value.ResponseTimeout, token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        token.ThrowIfCancellationRequested();
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        _connected = Task.Run(() => ((IHostedService)client).StartAsync(_stop.Token), CancellationToken.None);
        if (await Task.WhenAny(_connected, Task.Delay(StartWait, cancellationToken)).ConfigureAwait(false) == _connected)
        {
            await _connected.ConfigureAwait(false);
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        if (_connected is not null)
        {
            await _connected.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ((IHostedService)client).StopAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    // A host may be disposed without having been stopped.
    public void Dispose() => _stop.Cancel();

    /// <summary>Warns that Orleans starts the client itself, because its hosted service could not be found and removed.</summary>
    private sealed class Fallback(ILogger<SketchCluster> logger) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken)
        {
            logger.UnknownClientStart();
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    /// <summary>Makes the client try to connect until the host stops.</summary>
    private sealed class Retry(ILogger<SketchCluster> logger) : IClientConnectionRetryFilter
    {
        public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
        {
            logger.WillReconnect(exception.Brief());
            await Task.Delay(RetryWait, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return !cancellationToken.IsCancellationRequested;
        }
    }
}
