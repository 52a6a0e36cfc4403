namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <inheritdoc cref="SketchOperators.Measure{TSource, TValue}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IObservable<TValue> Measure<TSource, TValue>(
        this EstimateQuery<TSource, IObservable<Estimate>> query, Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        SequenceSink.Run(EstimateQuery.PipelineOf(query), MeasureBuilder<TSource>.Build(measure), static (in result) => result.Value);

    /// <inheritdoc cref="SketchOperators.PerKey{TSource, TGroup}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TGroup}, IEqualityComparer{TGroup}, GroupOptions{TGroup})"/>
    public static EstimateQuery<TSource, IObservable<IReadOnlyDictionary<TGroup, Estimate>>> PerKey<TSource, TGroup>(
        this EstimateQuery<TSource, IObservable<Estimate>> query,
        Func<TSource, TGroup> groupSelector,
        IEqualityComparer<TGroup>? comparer = null,
        GroupOptions<TGroup>? options = null) =>
        new(EstimateQuery.PipelineOf(query).By(groupSelector, comparer, options), static (grouped, measure) =>
            SequenceSink.Run(grouped, grouped.Grouped<TGroup, Estimate>(measure), static (in result) => result.Value));

    /// <inheritdoc cref="SketchOperators.Measure{TSource, TGroup, TValue}(EstimateQuery{TSource, IEnumerable{IReadOnlyDictionary{TGroup, Estimate}}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IObservable<IReadOnlyDictionary<TGroup, TValue>> Measure<TSource, TGroup, TValue>(
        this EstimateQuery<TSource, IObservable<IReadOnlyDictionary<TGroup, Estimate>>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure)
    {
        Pipeline<TSource> pipeline = EstimateQuery.PipelineOf(query);
        Measure<TSource, IReadOnlyDictionary<TGroup, TValue>> groups =
            pipeline.Grouped<TGroup, TValue>(MeasureBuilder<TSource>.Build(measure));

        // source.PerKey(...) without Running has the same query type. It has no shape, and emits once, on completion.
        return pipeline.Shape is null
            ? FinalSink.Run((IObservable<TSource>)pipeline.Source, groups)
            : SequenceSink.Run(pipeline, groups, static (in result) => result.Value);
    }

    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TSource, TKey>(
        this EstimateQuery<TSource, IObservable<Estimate>> query,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, weightSelector, count, epsilon, options));

    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TSource, TKey>(
        this EstimateQuery<TSource, IObservable<Estimate>> query,
        Func<TSource, TKey> keySelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(keySelector, count, epsilon, options));

    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource}(EstimateQuery{TSource, IEnumerable{Estimate}}, int, double, SketchOptions{TSource})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TSource>>> EstimateTopKeys<TSource>(
        this EstimateQuery<TSource, IObservable<Estimate>> query,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.EstimateTopKeys(count, epsilon, options));

    /// <inheritdoc cref="SketchOperators.ToDistinctSketch{TSource, TKey}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<DistinctSketch<TKey>> ToDistinctSketch<TSource, TKey>(
        this EstimateQuery<TSource, IObservable<Estimate>> query,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <inheritdoc cref="SketchOperators.ToDistinctSketch{TSource}(EstimateQuery{TSource, IEnumerable{Estimate}}, double, double, SketchOptions{TSource})"/>
    public static IObservable<DistinctSketch<TSource>> ToDistinctSketch<TSource>(
        this EstimateQuery<TSource, IObservable<Estimate>> query,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        query.Measure(w => w.ToDistinctSketch(epsilon, delta, options));
}
