using System.Reactive.Linq;

namespace Sketch.Orleans;

/// <summary>Sketches a source locally, and publishes the sketches to an estimate that a whole cluster shares.</summary>
/// <remarks>
/// A pass sends at an interval and when its source ends. While the cluster is away it goes on sketching, and tries again. A pass
/// that ends normally has stored every item exactly once. One that is cancelled or fails first sends what it has read.
/// </remarks>
public static partial class ClusterSketchOperators
{
    /// <summary>Publishes items in the buckets of their own timestamps.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless. An <see cref="IEnumerable{T}"/> is read on a thread of its own.</param>
    /// <param name="cluster">The cluster, from the host's services.</param>
    /// <param name="name">The estimate's name, of at most 200 characters. Case matters.</param>
    /// <param name="timestampSelector">Gives an item's time. Items may come in any order.</param>
    /// <param name="options">The interval, buckets, retention and shards.</param>
    /// <param name="cancellationToken">
    /// Stops reading. What was read is still sent, for up to <see cref="PublishOptions.FlushTimeout"/>, and a
    /// <see cref="PublishCanceledException"/> says what is stored.
    /// </param>
    /// <returns>A query whose measures read the source, and give a report once all of it is stored.</returns>
    /// <example><code>await hits.PublishTo(cluster, "visitors", h => h.Time).EstimateDistinct(h => h.Ip);</code></example>
    /// <exception cref="ArgumentNullException">The source, cluster, name or selector is null.</exception>
    /// <exception cref="ArgumentException">The name is blank, too long or not plain text, or an option is out of range.</exception>
    public static PublishQuery<TSource, Task<PublishReport>> PublishTo<TSource>(
        this IEnumerable<TSource> source,
        SketchCluster cluster,
        string name,
        Func<TSource, DateTimeOffset> timestampSelector,
        PublishOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Query(Pump.Of(source), Destination.Of(cluster, name, options), timestampSelector, run => run.RunAsync(cancellationToken));

    /// <inheritdoc cref="PublishTo{TSource}(IEnumerable{TSource}, SketchCluster, string, Func{TSource, DateTimeOffset}, PublishOptions, CancellationToken)"/>
    public static PublishQuery<TSource, Task<PublishReport>> PublishTo<TSource>(
        this IAsyncEnumerable<TSource> source,
        SketchCluster cluster,
        string name,
        Func<TSource, DateTimeOffset> timestampSelector,
        PublishOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Query(Pump.Of(source), Destination.Of(cluster, name, options), timestampSelector, run => run.RunAsync(cancellationToken));

    /// <remarks>Each subscription is a pass. Disposing it cancels the pass, which sends what it has read in the background.</remarks>
    /// <inheritdoc cref="PublishTo{TSource}(IEnumerable{TSource}, SketchCluster, string, Func{TSource, DateTimeOffset}, PublishOptions, CancellationToken)"/>
    public static PublishQuery<TSource, IObservable<PublishReport>> PublishTo<TSource>(
        this IObservable<TSource> source,
        SketchCluster cluster,
        string name,
        Func<TSource, DateTimeOffset> timestampSelector,
        PublishOptions? options = null) =>
        Query(Pump.Of(source), Destination.Of(cluster, name, options), timestampSelector, run => Observable.FromAsync(run.RunAsync));

    /// <summary>Publishes items in the bucket of the time at which they are read.</summary>
    /// <example><code>await hits.PublishTo(cluster, "visitors").EstimateDistinct(h => h.Ip);</code></example>
    /// <inheritdoc cref="PublishTo{TSource}(IEnumerable{TSource}, SketchCluster, string, Func{TSource, DateTimeOffset}, PublishOptions, CancellationToken)"/>
    public static PublishQuery<TSource, Task<PublishReport>> PublishTo<TSource>(
        this IEnumerable<TSource> source,
        SketchCluster cluster,
        string name,
        PublishOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Query(Pump.Of(source), Destination.Of(cluster, name, options), run => run.RunAsync(cancellationToken));

    /// <inheritdoc cref="PublishTo{TSource}(IEnumerable{TSource}, SketchCluster, string, PublishOptions, CancellationToken)"/>
    public static PublishQuery<TSource, Task<PublishReport>> PublishTo<TSource>(
        this IAsyncEnumerable<TSource> source,
        SketchCluster cluster,
        string name,
        PublishOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Query(Pump.Of(source), Destination.Of(cluster, name, options), run => run.RunAsync(cancellationToken));

    /// <remarks>Each subscription is a pass. Disposing it cancels the pass, which sends what it has read in the background.</remarks>
    /// <inheritdoc cref="PublishTo{TSource}(IEnumerable{TSource}, SketchCluster, string, PublishOptions, CancellationToken)"/>
    public static PublishQuery<TSource, IObservable<PublishReport>> PublishTo<TSource>(
        this IObservable<TSource> source, SketchCluster cluster, string name, PublishOptions? options = null) =>
        Query(Pump.Of(source), Destination.Of(cluster, name, options), run => Observable.FromAsync(run.RunAsync));

    private static PublishQuery<TSource, TResult> Query<TSource, TResult>(
        Pump<TSource> pump, Destination to, Func<PublishRun<TSource>, TResult> start) =>
        new(measure => start(new(pump, null, to, measure)));

    private static PublishQuery<TSource, TResult> Query<TSource, TResult>(
        Pump<TSource> pump, Destination to, Func<TSource, DateTimeOffset> timestampSelector, Func<PublishRun<TSource>, TResult> start)
    {
        ArgumentNullException.ThrowIfNull(timestampSelector);
        return new(measure => start(new(pump, timestampSelector, to, measure)));
    }
}
