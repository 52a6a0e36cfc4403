using System.Runtime.ExceptionServices;

namespace Sketch.Orleans;

public sealed partial class SketchCluster
{
    private const int NamesAtOnce = 128;

    /// <summary>Lists the names. One that release 1.0 stored is listed once it has been read or published to.</summary>
    /// <param name="prefix">What the names must start with, or null for all of them. Case matters.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The names, in ordinal order.</returns>
    public async Task<IReadOnlyList<string>> ListNamesAsync(string? prefix = null, CancellationToken cancellationToken = default)
    {
        string[][] parts = await Link.CallAsync(
            grains => Task.WhenAll(DirectoryGrain.All(grains).Select(part => part.ListAsync(prefix ?? ""))), cancellationToken)
            .ConfigureAwait(false);
        return [.. parts.SelectMany(names => names).Order(StringComparer.Ordinal)];
    }

    /// <summary>Reads a name's settings, and how much it holds.</summary>
    /// <returns>The description.</returns>
    /// <inheritdoc cref="ReadAsync(string, CancellationToken)"/>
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
        return Link.CallAsync(grains => grains.GetGrain<IKeeperGrain>(name).DeleteAsync(), cancellationToken);
    }

    /// <summary>Deletes every listed name that starts with a prefix, such as all the groups of a publisher.</summary>
    /// <param name="prefix">What the names start with, such as <c>users/</c>. Case matters.</param>
    /// <param name="cancellationToken">Stops it between names.</param>
    /// <returns>How many names it deleted, once all were tried. If one failed it throws instead, and can be made again.</returns>
    /// <remarks>Each goes as in <see cref="DeleteAsync"/>, so stop their publishers first.</remarks>
    /// <exception cref="ArgumentException"><paramref name="prefix"/> is null, blank, too long or not plain text.</exception>
    public Task<int> DeleteByPrefixAsync(string prefix, CancellationToken cancellationToken = default) =>
        ForEachAsync(ClusterLink.CheckName(prefix, nameof(prefix)), keeper => keeper.DeleteAsync(), cancellationToken);

    /// <summary>Deletes the expired buckets of all listed names now. The oldest silo also does so once an hour.</summary>
    /// <param name="cancellationToken">Stops the sweep.</param>
    /// <returns>A task that ends when all names were tried, with the first failure if there was one.</returns>
    /// <remarks>It frees memory even in a Redis that is full and refuses writes.</remarks>
    public Task SweepAsync(CancellationToken cancellationToken = default) => ForEachAsync(
        null,
        async keeper =>
        {
            await keeper.SweepAsync(Link.Witness()).ConfigureAwait(false);
            return true;
        },
        cancellationToken);

    private async Task<int> ForEachAsync(string? prefix, Func<IKeeperGrain, Task<bool>> work, CancellationToken token)
    {
        ExceptionDispatchInfo? failure = null;
        int done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = NamesAtOnce, CancellationToken = token };

        // The names are ordered by the part of the list that holds them, so that one rewrite of a part removes many names.
        IEnumerable<string> names = (await ListNamesAsync(prefix, token).ConfigureAwait(false)).OrderBy(DirectoryGrain.PartOf);
        await Parallel.ForEachAsync(names, options, async (name, _) =>
        {
            try
            {
                bool isDone = await work(Link.Grains().GetGrain<IKeeperGrain>(name)).WaitAsync(token).ConfigureAwait(false);
                Interlocked.Add(ref done, isDone ? 1 : 0);
            }
            catch (Exception error) when (!token.IsCancellationRequested)
            {
                // Go on with the other names. If Redis is full, deleting their records may free the memory that this name lacked.
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }).ConfigureAwait(false);
        failure?.Throw();
        return done;
    }
}
