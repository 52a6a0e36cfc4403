namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Finds the groups with the most distinct keys, in fixed memory however many groups there are.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TGroup">The type of the groups.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="groupSelector">Picks an item's group. Groups that are byte or char buffers are copied.</param>
    /// <param name="keySelector">Picks the key that is counted in that group.</param>
    /// <param name="count">The number of groups to report, from 1 to 1,000,000.</param>
    /// <param name="samples">
    /// How many distinct (group, key) pairs are kept, from 1 to 2,097,152. With no more pairs than this, the result is exact.
    /// </param>
    /// <param name="delta">The probability that any group in the list has a true count outside its bounds.</param>
    /// <param name="options">The random seed, the encoders of groups and keys, and how to store groups.</param>
    /// <returns>The groups with the most sampled pairs, largest first, each with an estimate of its distinct keys.</returns>
    /// <remarks>
    /// A group needs about 20 pairs in the sample to stand out from the rest, which is a share of 20 / samples of all distinct pairs. The
    /// result is identical whatever the order of the items, and however partial results were merged.
    /// </remarks>
    /// <example><code>var sprayers = logins.EstimateTopGroups(l => l.Ip, l => l.UserName, count: 10);</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The count, the samples or delta is out of range.</exception>
    /// <exception cref="NotSupportedException">A type has no built-in encoding, and the options give none.</exception>
    /// <exception cref="InvalidOperationException">A mutable group in the sample was changed after the selector returned it.</exception>
    public static IReadOnlyList<KeyEstimate<TGroup>> EstimateTopGroups<TSource, TGroup, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TGroup> groupSelector,
        Func<TSource, TKey> keySelector,
        int count,
        int samples = Defaults.PairSamples,
        double delta = Defaults.Delta,
        TopGroupsOptions<TGroup, TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateTopGroups(groupSelector, keySelector, count, samples, delta, options));

    /// <summary>Finds the groups with the most distinct keys, in parallel with a state per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateTopGroups{TSource, TGroup, TKey}(IEnumerable{TSource}, Func{TSource, TGroup}, Func{TSource, TKey}, int, int, double, TopGroupsOptions{TGroup, TKey})"/>
    public static IReadOnlyList<KeyEstimate<TGroup>> EstimateTopGroups<TSource, TGroup, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TGroup> groupSelector,
        Func<TSource, TKey> keySelector,
        int count,
        int samples = Defaults.PairSamples,
        double delta = Defaults.Delta,
        TopGroupsOptions<TGroup, TKey>? options = null) =>
        ParallelDriver.Run(
            source, MeasureBuilder<TSource>.All.EstimateTopGroups(groupSelector, keySelector, count, samples, delta, options));

    /// <summary>Finds the groups with the most distinct keys, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateTopGroups{TSource, TGroup, TKey}(IEnumerable{TSource}, Func{TSource, TGroup}, Func{TSource, TKey}, int, int, double, TopGroupsOptions{TGroup, TKey})"/>
    public static ValueTask<IReadOnlyList<KeyEstimate<TGroup>>> EstimateTopGroupsAsync<TSource, TGroup, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TGroup> groupSelector,
        Func<TSource, TKey> keySelector,
        int count,
        int samples = Defaults.PairSamples,
        double delta = Defaults.Delta,
        TopGroupsOptions<TGroup, TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source,
            MeasureBuilder<TSource>.All.EstimateTopGroups(groupSelector, keySelector, count, samples, delta, options),
            cancellationToken);
}
