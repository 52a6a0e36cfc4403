namespace Sketch.Orleans.Hosting;

/// <summary>Starts the long-lived publishers after Orleans, and has them send what they hold before Orleans stops.</summary>
/// <remarks>It may outlive Orleans if the application registers that, and so may have it stop before this service.</remarks>
internal sealed class PublisherHost(IEnumerable<IHostedPublisher> publishers, bool mayOutliveOrleans) : IHostedLifecycleService
{
    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => mayOutliveOrleans ? Task.CompletedTask : StartedAsync(cancellationToken);

    public Task StartedAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(publishers.Select(publisher => publisher.StartAsync(cancellationToken)));

    public Task StoppingAsync(CancellationToken cancellationToken) =>
        mayOutliveOrleans ? Task.WhenAll(publishers.Select(publisher => publisher.DrainAsync(cancellationToken))) : Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(publishers.Select(publisher => publisher.StopAsync(cancellationToken)));

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
