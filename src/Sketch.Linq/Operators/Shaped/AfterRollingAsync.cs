namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <inheritdoc cref="Measure{TSource, TPosition, TValue}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, TValue>> Measure<TSource, TPosition, TValue>(
        this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        AsyncDriver.Run(
            EstimateQuery.PipelineOf(query), MeasureBuilder<TSource>.Build(measure), query.Pipeline.ToResult<TPosition, TValue>);

    /// <inheritdoc cref="PerKey{TSource, TPosition, TGroup}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, Func{TSource, TGroup}, IEqualityComparer{TGroup}, GroupOptions{TGroup})"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowResult<TPosition, IReadOnlyDictionary<TGroup, Estimate>>>>
        PerKey<TSource, TPosition, TGroup>(
            this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
            Func<TSource, TGroup> groupSelector,
            IEqualityComparer<TGroup>? comparer = null,
            GroupOptions<TGroup>? options = null) =>
        new(EstimateQuery.PipelineOf(query).By(groupSelector, comparer, options), static (grouped, measure) =>
            AsyncDriver.Run(
                grouped, grouped.Grouped<TGroup, Estimate>(measure), grouped.ToResult<TPosition, IReadOnlyDictionary<TGroup, Estimate>>));

    /// <inheritdoc cref="Measure{TSource, TPosition, TGroup, TValue}(EstimateQuery{TSource, IEnumerable{WindowResult{TPosition, IReadOnlyDictionary{TGroup, Estimate}}}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, IReadOnlyDictionary<TGroup, TValue>>>
        Measure<TSource, TPosition, TGroup, TValue>(
            this EstimateQuery<TSource, IAsyncEnumerable<WindowResult<TPosition, IReadOnlyDictionary<TGroup, Estimate>>>> query,
            Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        AsyncDriver.Run(
            EstimateQuery.PipelineOf(query), query.Pipeline.Grouped<TGroup, TValue>(MeasureBuilder<TSource>.Build(measure)),
            query.Pipeline.ToResult<TPosition, IReadOnlyDictionary<TGroup, TValue>>);

    /// <inheritdoc cref="EstimateTopKeys{TSource, TPosition, TKey}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, IReadOnlyList<KeyEstimate<TKey>>>> EstimateTopKeys<TSource, TPosition, TKey>(
        this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));

    /// <inheritdoc cref="EstimateTopKeys{TSource, TPosition, TKey}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, IReadOnlyList<KeyEstimate<TKey>>>> EstimateTopKeys<TSource, TPosition, TKey>(
        this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, count, epsilon, options));

    /// <inheritdoc cref="EstimateTopKeys{TSource, TPosition}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, int, double, SketchOptions{TSource})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, IReadOnlyList<KeyEstimate<TSource>>>> EstimateTopKeys<TSource, TPosition>(
        this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(count, epsilon, options));

    /// <inheritdoc cref="ToDistinctSketch{TSource, TPosition, TKey}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, DistinctSketch<TKey>>> ToDistinctSketch<TSource, TPosition, TKey>(
        this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <inheritdoc cref="ToDistinctSketch{TSource, TPosition}(EstimateQuery{TSource, IEnumerable{WindowEstimate{TPosition}}}, double, double, SketchOptions{TSource})"/>
    public static IAsyncEnumerable<WindowResult<TPosition, DistinctSketch<TSource>>> ToDistinctSketch<TSource, TPosition>(
        this EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> query,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(epsilon, delta, options));
}
