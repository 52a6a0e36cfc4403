namespace Sketch.Orleans;

/// <summary>The named estimates of a cluster. <c>AddSketchCluster</c> puts one in the host's services, and any thread may use it.</summary>
/// <remarks>
/// A read holds every batch that was acknowledged before it began. If a shard can't be reached the read fails, rather than give a
/// part. Sources publish with <c>PublishTo</c>, and request handlers with an <see cref="ISketchPublisher{T}"/>.
/// </remarks>
public sealed partial class SketchCluster
{
    internal SketchCluster(ClusterLink link) => Link = link;

    internal ClusterLink Link { get; }

    /// <summary>Reads the estimate of all time, which includes expired buckets.</summary>
    /// <param name="name">The name that was published to.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The estimate of the name's measure, as one pass over all of the items would give it.</returns>
    /// <exception cref="ArgumentException"><paramref name="name"/> is null, blank, too long or not plain text.</exception>
    /// <exception cref="KeyNotFoundException">No publisher has used the name.</exception>
    public Task<Estimate> ReadAsync(string name, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).AllTimeAsync(cancellationToken);

    /// <summary>Reads the bucket that holds an instant.</summary>
    /// <param name="name">The name that was published to.</param>
    /// <param name="at">Any instant in the bucket.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The bucket's limits and its estimate.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The bucket has expired.</exception>
    /// <inheritdoc cref="ReadAsync(string, CancellationToken)"/>
    public Task<WindowEstimate<DateTimeOffset>> ReadAsync(string name, DateTimeOffset at, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).WindowAsync(BucketRange.At(at), cancellationToken);

    /// <summary>Reads all the buckets that overlap a range of time, as one estimate.</summary>
    /// <param name="name">The name that was published to.</param>
    /// <param name="start">The range's first instant.</param>
    /// <param name="end">The first instant after the range.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The range, widened to whole buckets, and its estimate.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The range is empty, or its first bucket has expired.</exception>
    /// <inheritdoc cref="ReadAsync(string, CancellationToken)"/>
    public Task<WindowEstimate<DateTimeOffset>> ReadAsync(
        string name, DateTimeOffset start, DateTimeOffset end, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).WindowAsync(BucketRange.Between(start, end), cancellationToken);

    /// <summary>Reads the latest buckets, at once and then at every step.</summary>
    /// <param name="name">The name that is published to.</param>
    /// <param name="size">
    /// How much to read, up to the retention. It is rounded up to whole buckets, of which the last is the current one.
    /// </param>
    /// <param name="step">The time between reads, from a millisecond to a day.</param>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is out of range.</exception>
    /// <inheritdoc cref="Running"/>
    public IAsyncEnumerable<WindowEstimate<DateTimeOffset>> Rolling(string name, TimeSpan size, TimeSpan step)
    {
        var reader = new Reader(Link, name);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(size, TimeSpan.Zero);
        var latest = BucketRange.Latest(size, name, Link.Clock);
        return Poller.Poll(Link, name, token => reader.WindowAsync(latest, token), step, nameof(step));
    }

    /// <summary>Reads the estimate of all time, at once and then at an interval.</summary>
    /// <param name="name">The name that is published to.</param>
    /// <param name="period">The time between reads, from a millisecond to a day.</param>
    /// <returns>A deferred sequence that ends when the host stops.</returns>
    /// <remarks>A step at which the cluster is away, or the name has no publisher yet, is logged and skipped.</remarks>
    /// <exception cref="ArgumentException"><paramref name="name"/> is null, blank, too long or not plain text.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The interval is out of range.</exception>
    public IAsyncEnumerable<Estimate> Running(string name, TimeSpan period) =>
        Poller.Poll(Link, name, new Reader(Link, name).AllTimeAsync, period, nameof(period));

    /// <inheritdoc cref="Rolling"/>
    public IObservable<WindowEstimate<DateTimeOffset>> ObserveRolling(string name, TimeSpan size, TimeSpan step) =>
        Poller.Observe(Rolling(name, size, step));

    /// <inheritdoc cref="Running"/>
    public IObservable<Estimate> ObserveRunning(string name, TimeSpan period) => Poller.Observe(Running(name, period));
}
