namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <inheritdoc cref="Measure{TSource, TValue}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IAsyncEnumerable<TValue> Measure<TSource, TValue>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query, Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        AsyncDriver.Run(EstimateQuery.PipelineOf(query), MeasureBuilder<TSource>.Build(measure), static (in result) => result.Value);

    /// <inheritdoc cref="PerKey{TSource, TGroup}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TGroup}, IEqualityComparer{TGroup}, GroupOptions{TGroup})"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<IReadOnlyDictionary<TGroup, Estimate>>> PerKey<TSource, TGroup>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query,
        Func<TSource, TGroup> groupSelector,
        IEqualityComparer<TGroup>? comparer = null,
        GroupOptions<TGroup>? options = null) =>
        new(EstimateQuery.PipelineOf(query).By(groupSelector, comparer, options), static (grouped, measure) =>
            AsyncDriver.Run(grouped, grouped.Grouped<TGroup, Estimate>(measure), static (in result) => result.Value));

    /// <inheritdoc cref="Measure{TSource, TGroup, TValue}(EstimateQuery{TSource, IEnumerable{IReadOnlyDictionary{TGroup, Estimate}}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IAsyncEnumerable<IReadOnlyDictionary<TGroup, TValue>> Measure<TSource, TGroup, TValue>(
        this EstimateQuery<TSource, IAsyncEnumerable<IReadOnlyDictionary<TGroup, Estimate>>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        AsyncDriver.Run(
            EstimateQuery.PipelineOf(query), query.Pipeline.Grouped<TGroup, TValue>(MeasureBuilder<TSource>.Build(measure)),
            static (in result) => result.Value);

    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static IAsyncEnumerable<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TSource, TKey>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));

    /// <inheritdoc cref="EstimateTopKeys{TSource, TKey}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IAsyncEnumerable<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TSource, TKey>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, count, epsilon, options));

    /// <inheritdoc cref="EstimateTopKeys{TSource}(EstimateQuery{TSource, IEnumerable{Estimate}}, int, double, SketchOptions{TSource})"/>
    public static IAsyncEnumerable<IReadOnlyList<KeyEstimate<TSource>>> EstimateTopKeys<TSource>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(count, epsilon, options));

    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IAsyncEnumerable<DistinctSketch<TKey>> ToDistinctSketch<TSource, TKey>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <inheritdoc cref="ToDistinctSketch{TSource}(EstimateQuery{TSource, IEnumerable{Estimate}}, double, double, SketchOptions{TSource})"/>
    public static IAsyncEnumerable<DistinctSketch<TSource>> ToDistinctSketch<TSource>(
        this EstimateQuery<TSource, IAsyncEnumerable<Estimate>> query,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(epsilon, delta, options));
}
