namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Computes any measure, or several, of each window.</summary>
    /// <typeparam name="TPosition">The type of a window's edges.</typeparam>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <exception cref="NotSupportedException">The windows overlap, and the measure's states can't be merged.</exception>
    /// <inheritdoc cref="Measure{TSource, TValue}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IEnumerable<WindowResult<TPosition, TValue>> Measure<TSource, TPosition, TValue>(
        this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        SequenceDriver.Run(
            EstimateQuery.PipelineOf(query), MeasureBuilder<TSource>.Build(measure), query.Pipeline.ToResult<TPosition, TValue>);

    /// <summary>Measures each group of items on its own, in each window.</summary>
    /// <typeparam name="TPosition">The type of a window's edges.</typeparam>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <inheritdoc cref="PerKey{TSource, TGroup}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TGroup}, IEqualityComparer{TGroup}, GroupOptions{TGroup})"/>
    public static EstimateQuery<TSource, IEnumerable<WindowResult<TPosition, IReadOnlyDictionary<TGroup, Estimate>>>>
        PerKey<TSource, TPosition, TGroup>(
            this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
            Func<TSource, TGroup> groupSelector,
            IEqualityComparer<TGroup>? comparer = null,
            GroupOptions<TGroup>? options = null) =>
        new(EstimateQuery.PipelineOf(query).By(groupSelector, comparer, options), static (grouped, measure) =>
            SequenceDriver.Run(
                grouped, grouped.Grouped<TGroup, Estimate>(measure), grouped.ToResult<TPosition, IReadOnlyDictionary<TGroup, Estimate>>));

    /// <summary>Computes any measure, or several, for each group in each window.</summary>
    /// <typeparam name="TGroup">The type of the groups.</typeparam>
    /// <inheritdoc cref="Measure{TSource, TPosition, TValue}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IEnumerable<WindowResult<TPosition, IReadOnlyDictionary<TGroup, TValue>>> Measure<TSource, TPosition, TGroup, TValue>(
        this EstimateQuery<TSource, IEnumerable<WindowResult<TPosition, IReadOnlyDictionary<TGroup, Estimate>>>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        SequenceDriver.Run(
            EstimateQuery.PipelineOf(query), query.Pipeline.Grouped<TGroup, TValue>(MeasureBuilder<TSource>.Build(measure)),
            query.Pipeline.ToResult<TPosition, IReadOnlyDictionary<TGroup, TValue>>);

    /// <summary>Finds the keys with the most weight, in each window.</summary>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static IEnumerable<WindowResult<TPosition, IReadOnlyList<KeyEstimate<TKey>>>> EstimateTopKeys<TSource, TPosition, TKey>(
        this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));

    /// <summary>Finds the keys that occur most often, in each window.</summary>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IEnumerable<WindowResult<TPosition, IReadOnlyList<KeyEstimate<TKey>>>> EstimateTopKeys<TSource, TPosition, TKey>(
        this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, count, epsilon, options));

    /// <summary>Finds the items that occur most often, in each window.</summary>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <inheritdoc cref="EstimateTopKeys{TSource}(IEnumerable{TSource}, int, double, SketchOptions{TSource})"/>
    public static IEnumerable<WindowResult<TPosition, IReadOnlyList<KeyEstimate<TSource>>>> EstimateTopKeys<TSource, TPosition>(
        this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(count, epsilon, options));

    /// <summary>Sketches the distinct keys, in each window.</summary>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IEnumerable<WindowResult<TPosition, DistinctSketch<TKey>>> ToDistinctSketch<TSource, TPosition, TKey>(
        this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the distinct items, in each window.</summary>
    /// <param name="query">A query from <c>Rolling</c>.</param>
    /// <inheritdoc cref="ToDistinctSketch{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public static IEnumerable<WindowResult<TPosition, DistinctSketch<TSource>>> ToDistinctSketch<TSource, TPosition>(
        this EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> query,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(epsilon, delta, options));
}
