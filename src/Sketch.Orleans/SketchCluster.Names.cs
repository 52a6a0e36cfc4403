using System.Runtime.ExceptionServices;
using Sketch.Orleans.Grains;
using Sketch.Orleans.Reading;

namespace Sketch.Orleans;

public sealed partial class SketchCluster
{
    /// <summary>Lists the names. One that release 1.0 stored is listed once it has been read or published to.</summary>
    /// <param name="prefix">What the names must start with, or null for all of them. Case matters.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The names, in ordinal order.</returns>
    public async Task<IReadOnlyList<string>> ListNamesAsync(string? prefix = null, CancellationToken cancellationToken = default)
    {
        string[][] parts = await CallAsync(
            grains => Task.WhenAll(DirectoryGrain.All(grains).Select(part => part.ListAsync(prefix ?? ""))), cancellationToken)
            .ConfigureAwait(false);
        return [.. parts.SelectMany(names => names).Order(StringComparer.Ordinal)];
    }

    /// <summary>Reads a name's settings, and how much it holds.</summary>
    /// <param name="name">The name that was published to.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The description.</returns>
    /// <exception cref="ArgumentException"><paramref name="name"/> is null, blank, too long or not plain text.</exception>
    /// <exception cref="KeyNotFoundException">No publisher has used the name.</exception>
    public Task<NameDescription> DescribeAsync(string name, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).DescribeAsync(cancellationToken);

    /// <summary>Deletes a name for good: its settings, its buckets and its estimate of all time.</summary>
    /// <param name="name">The name, and no others that start with it.</param>
    /// <param name="cancellationToken">Stops waiting, but not a deletion that has begun.</param>
    /// <returns>Whether there was such a name.</returns>
    /// <remarks>
    /// A publisher that is still running creates the name again with its next batch, so stop those first. If the call fails, make it again.
    /// </remarks>
    /// <exception cref="ArgumentException"><paramref name="name"/> is null, blank, too long or not plain text.</exception>
    public Task<bool> DeleteAsync(string name, CancellationToken cancellationToken = default)
    {
        ClusterLink.CheckName(name);
        return CallAsync(grains => grains.GetGrain<IKeeperGrain>(name).DeleteAsync(), cancellationToken);
    }

    /// <summary>Deletes the expired buckets of all listed names now. Each silo also does so once an hour.</summary>
    /// <param name="cancellationToken">Stops the sweep.</param>
    /// <returns>A task that ends when all names were tried, with the first failure if there was one.</returns>
    /// <remarks>It frees memory even in a Redis that is full and refuses writes.</remarks>
    public async Task SweepAsync(CancellationToken cancellationToken = default)
    {
        ExceptionDispatchInfo? failure = null;
        foreach (string name in await ListNamesAsync(null, cancellationToken).ConfigureAwait(false))
        {
            try
            {
                await Link.Grains().GetGrain<IKeeperGrain>(name).SweepAsync(Link.Witness()).WaitAsync(cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                // The next name may free the memory that this one lacked.
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        failure?.Throw();
    }

    private async Task<T> CallAsync<T>(Func<IGrainFactory, Task<T>> call, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        return await call(Link.Grains()).WaitAsync(token).ConfigureAwait(false);
    }
}
