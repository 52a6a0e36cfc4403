namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Computes any measure, or several, for each group.</summary>
    /// <typeparam name="TGroup">The type of the groups.</typeparam>
    /// <param name="query">A query from <c>PerKey</c>.</param>
    /// <returns>A dictionary from each group to its result.</returns>
    /// <inheritdoc cref="Measure{TSource, TValue}(EstimateQuery{TSource, IEnumerable{Estimate}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IReadOnlyDictionary<TGroup, TValue> Measure<TSource, TGroup, TValue>(
        this EstimateQuery<TSource, IReadOnlyDictionary<TGroup, Estimate>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        FinalDriver.Run(
            (IEnumerable<TSource>)EstimateQuery.PipelineOf(query).Source,
            query.Pipeline.Grouped<TGroup, TValue>(MeasureBuilder<TSource>.Build(measure)));

    /// <inheritdoc cref="Measure{TSource, TGroup, TValue}(EstimateQuery{TSource, IReadOnlyDictionary{TGroup, Estimate}}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static Task<IReadOnlyDictionary<TGroup, TValue>> Measure<TSource, TGroup, TValue>(
        this EstimateQuery<TSource, ValueTask<IReadOnlyDictionary<TGroup, Estimate>>> query,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        FinalDriver.RunAsync(
            (IAsyncEnumerable<TSource>)EstimateQuery.PipelineOf(query).Source,
            query.Pipeline.Grouped<TGroup, TValue>(MeasureBuilder<TSource>.Build(measure)), query.Pipeline.Token).AsTask();
}
