namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates each group of items on its own.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TGroup">The type of the groups.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="groupSelector">Picks an item's group. Null is a group like any other, and can be looked up.</param>
    /// <param name="comparer">
    /// Says which groups are the same, or null for their default equality. With null, a Memory, ReadOnlyMemory, ArraySegment or
    /// ReadOnlySequence of bytes or chars is compared by content, and an array by reference.
    /// </param>
    /// <returns>A query whose measures read the whole source, and give a dictionary from each group to its estimate.</returns>
    /// <remarks>Memory grows with the groups. A small group takes about 200 bytes, and a large one at most a full sketch.</remarks>
    /// <example><code>hits.PerKey(h => h.Path).EstimateDistinct(h => h.Ip)["/"]</code></example>
    /// <exception cref="ArgumentNullException">The source or the selector is null.</exception>
    public static EstimateQuery<TSource, IReadOnlyDictionary<TGroup, Estimate>> PerKey<TSource, TGroup>(
        this IEnumerable<TSource> source, Func<TSource, TGroup> groupSelector, IEqualityComparer<TGroup>? comparer = null) =>
        new(
            new Pipeline<TSource>(source, Shape: null).By(groupSelector, comparer, GroupOptions<TGroup>.Unlimited),
            (query, measure) => FinalDriver.Run(source, query.Grouped<TGroup, Estimate>(measure)));

    /// <summary>Estimates each group of items on its own. Calling a measure on the query gives a task to await.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="PerKey{TSource, TGroup}(IEnumerable{TSource}, Func{TSource, TGroup}, IEqualityComparer{TGroup})"/>
    public static EstimateQuery<TSource, ValueTask<IReadOnlyDictionary<TGroup, Estimate>>> PerKey<TSource, TGroup>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TGroup> groupSelector,
        IEqualityComparer<TGroup>? comparer = null,
        CancellationToken cancellationToken = default) =>
        new(
            new Pipeline<TSource>(source, Shape: null).By(groupSelector, comparer, GroupOptions<TGroup>.Unlimited) with
            {
                Token = cancellationToken,
            },
            (query, measure) => FinalDriver.RunAsync(source, query.Grouped<TGroup, Estimate>(measure), query.Token));
}
