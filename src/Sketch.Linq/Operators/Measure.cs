namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Computes any measure, or several, in one pass.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the measure's result.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="measure">Builds the measure, as in <c>w => w.Count()</c>. It runs once, during this call.</param>
    /// <returns>The result.</returns>
    /// <example>
    /// <code>var (users, top) = hits.Measure(w => w.EstimateDistinct(h => h.UserId).Zip(w.EstimateTopKeys(h => h.Path, 10)));</code>
    /// </example>
    /// <exception cref="ArgumentNullException">The source or the callback is null.</exception>
    public static TValue Measure<TSource, TValue>(
        this IEnumerable<TSource> source, Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.Build(measure));

    /// <summary>Computes any measure, or several, in one pass, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="Measure{TSource, TValue}(IEnumerable{TSource}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static TValue Measure<TSource, TValue>(
        this ParallelQuery<TSource> source, Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.Build(measure));

    /// <summary>Computes any measure, or several, in one pass, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="Measure{TSource, TValue}(IEnumerable{TSource}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static ValueTask<TValue> MeasureAsync<TSource, TValue>(
        this IAsyncEnumerable<TSource> source,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.Build(measure), cancellationToken);
}
