using Sketch.Linq.Execution;

namespace Sketch.Linq;

/// <summary>A source with a shape, such as <c>Running</c>, <c>Rolling</c> or <c>PerKey</c>, that waits for its measure.</summary>
/// <typeparam name="TSource">The type of the source's items.</typeparam>
/// <typeparam name="TResult">What an estimate gives in this shape: a sequence or a dictionary of them.</typeparam>
/// <remarks>
/// A query is immutable and reads nothing. Each measure that is called on it makes its own pass over the source. For several
/// measures in one pass, or results that are not estimates, call <c>Measure</c>.
/// </remarks>
/// <example><code>hits.Running(every: 1000).EstimateDistinct(h => h.Ip)</code></example>
public sealed partial class EstimateQuery<TSource, TResult>
{
    private readonly Func<Pipeline<TSource>, Measure<TSource, Estimate>, TResult> _run;

    internal EstimateQuery(Pipeline<TSource> pipeline, Func<Pipeline<TSource>, Measure<TSource, Estimate>, TResult> run) =>
        (Pipeline, _run) = (pipeline, run);

    internal Pipeline<TSource> Pipeline { get; }

    internal EstimateQuery<TSource, TResult> With(Pipeline<TSource> pipeline) => new(pipeline, _run);

    private TResult Run(Measure<TSource, Estimate> measure) => _run(Pipeline, measure);
}

/// <summary>Checks what an extension method of a query is given.</summary>
internal static class EstimateQuery
{
    public static Pipeline<TSource> Of<TSource, TResult>(EstimateQuery<TSource, TResult> query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return query.Pipeline;
    }
}
