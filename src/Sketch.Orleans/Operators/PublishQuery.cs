using static Sketch.Linq.Clustering.ClusterSupport;

namespace Sketch.Orleans;

/// <summary>A source with a name to publish to, that waits for its measure.</summary>
/// <typeparam name="TSource">The type of the source's items.</typeparam>
/// <typeparam name="TResult">
/// A task or an observable of the <see cref="PublishReport"/>, which comes once every item is stored. After <c>AddSketchPublisher</c>
/// it is the host's services, and the measure registers the publisher.
/// </typeparam>
/// <remarks>
/// A query is immutable and reads nothing. Each measure that is called on it makes its own pass, and a name holds one measure.
/// </remarks>
/// <example><code>await hits.PublishTo(cluster, "visitors").EstimateDistinct(h => h.Ip);</code></example>
public sealed class PublishQuery<TSource, TResult>
{
    internal PublishQuery(Func<Publication<TSource>, TResult> run) => Run = run;

    internal Func<Publication<TSource>, TResult> Run { get; }

    /// <summary>Publishes any measure that merges and can be stored.</summary>
    /// <typeparam name="TValue">The type of its result.</typeparam>
    /// <param name="measure">Builds the measure. Every silo needs it too, from <c>AddSketchMeasure</c>, and readers pass it in.</param>
    /// <returns>The report. It fails with a <see cref="PublishException"/> if the name has another measure or other settings.</returns>
    /// <remarks>Its selectors run under a lock, so they should be quick, and must not use the publisher.</remarks>
    /// <example><code>await orders.PublishTo(cluster, "shop").Measure(_ => board);</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="measure"/> is null.</exception>
    /// <exception cref="NotSupportedException">A part of the measure doesn't merge, or can't be stored.</exception>
    public TResult Measure<TValue>(Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        Run(Publication<TSource>.Of(measure));

    /// <summary>Publishes the distinct keys.</summary>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="epsilon">The relative error, above 0 and below 1.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed and the key encoding.</param>
    /// <returns>The report. It fails with a <see cref="PublishException"/> if the name has another measure or other settings.</returns>
    /// <exception cref="ArgumentNullException">A selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range, or needs more than 16 MiB.</exception>
    /// <exception cref="NotSupportedException">The key type has no encoding that gives the same hashes in every process.</exception>
    public TResult EstimateDistinct<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = DefaultDistinctEpsilon,
        double delta = DefaultDelta,
        SketchOptions<TKey>? options = null) =>
        Run(Publication<TSource>.Distinct(keySelector, epsilon, delta, options));

    /// <summary>Publishes the distinct items.</summary>
    /// <inheritdoc cref="EstimateDistinct{TKey}(Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public TResult EstimateDistinct(
        double epsilon = DefaultDistinctEpsilon, double delta = DefaultDelta, SketchOptions<TSource>? options = null) =>
        EstimateDistinct(static item => item, epsilon, delta, options);

    /// <summary>Publishes the sum of the squares of the keys' total weights.</summary>
    /// <param name="weightSelector">Gives an item's weight, which may be negative.</param>
    /// <inheritdoc cref="EstimateDistinct{TKey}(Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public TResult EstimateF2<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = DefaultF2Epsilon,
        double delta = DefaultDelta,
        SketchOptions<TKey>? options = null) =>
        Run(Publication<TSource>.F2(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Publishes F2, the sum of the keys' squared frequencies.</summary>
    /// <inheritdoc cref="EstimateDistinct{TKey}(Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public TResult EstimateF2<TKey>(
        Func<TSource, TKey> keySelector, double epsilon = DefaultF2Epsilon, double delta = DefaultDelta,
        SketchOptions<TKey>? options = null) =>
        EstimateF2(keySelector, static _ => 1, epsilon, delta, options);

    /// <summary>Publishes F2, the sum of the items' squared frequencies.</summary>
    /// <inheritdoc cref="EstimateDistinct{TKey}(Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public TResult EstimateF2(double epsilon = DefaultF2Epsilon, double delta = DefaultDelta, SketchOptions<TSource>? options = null) =>
        EstimateF2(static item => item, epsilon, delta, options);

    /// <summary>Publishes the exact number of items that pass a predicate.</summary>
    /// <param name="predicate">Says whether an item counts.</param>
    /// <returns>The report. It fails with a <see cref="PublishException"/> if the name has another measure or other settings.</returns>
    /// <remarks>An exact count is smaller than the header of a message, so an approximate one would save nothing.</remarks>
    /// <exception cref="ArgumentNullException"><paramref name="predicate"/> is null.</exception>
    public TResult Count(Func<TSource, bool> predicate) => Run(Publication<TSource>.Count(predicate));

    /// <summary>Publishes the exact number of items.</summary>
    /// <inheritdoc cref="Count(Func{TSource, bool})"/>
    public TResult Count() => Count(static _ => true);
}
