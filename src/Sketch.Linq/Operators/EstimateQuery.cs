namespace Sketch.Linq;

/// <summary>
/// The query that <c>Running</c>, <c>Rolling</c> or <c>PerKey</c> returns. It says how to divide the items, but not yet what to compute:
/// call a measure such as <c>EstimateDistinct</c> on it to get results.
/// </summary>
/// <typeparam name="TSource">The type of the source's items.</typeparam>
/// <typeparam name="TResult">What a measure returns for this query: a sequence or a dictionary of estimates.</typeparam>
/// <remarks>
/// A query is immutable and reads nothing. Each measure that is called on it makes its own pass over the source. For several
/// measures in one pass, or results that are not estimates, call <c>Measure</c>.
/// </remarks>
/// <example><code>hits.Running(every: 1000).EstimateDistinct(h => h.Ip)</code></example>
public sealed partial class EstimateQuery<TSource, TResult>
{
    private readonly Func<Pipeline<TSource>, Measure<TSource, Estimate>, TResult> _run;

    internal EstimateQuery(Pipeline<TSource> pipeline, Func<Pipeline<TSource>, Measure<TSource, Estimate>, TResult> run)
    {
        Pipeline = pipeline;
        _run = run;
    }

    internal Pipeline<TSource> Pipeline { get; }

    internal EstimateQuery<TSource, TResult> With(Pipeline<TSource> pipeline) => new(pipeline, _run);

    private TResult Run(Measure<TSource, Estimate> measure) => _run(Pipeline, measure);
}

/// <summary>Gives extension methods the pipeline of their <c>query</c> argument, after checking that argument for null.</summary>
internal static class EstimateQuery
{
    public static Pipeline<TSource> PipelineOf<TSource, TResult>(EstimateQuery<TSource, TResult> query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return query.Pipeline;
    }
}
