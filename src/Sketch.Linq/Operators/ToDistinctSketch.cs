namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Sketches the distinct keys.</summary>
    /// <param name="options">The random seed, and the encoder that says which keys are equal.</param>
    /// <returns>A sketch to add to, merge and store. Its estimate is that of <c>EstimateDistinct</c>.</returns>
    /// <example><code>byte[] today = hits.ToDistinctSketch(h => h.Ip).ToBytes();</code></example>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static DistinctSketch<TKey> ToDistinctSketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the distinct items.</summary>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static DistinctSketch<TSource> ToDistinctSketch<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToDistinctSketch(epsilon, delta, options));

    /// <summary>Sketches the distinct keys, in a span.</summary>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static DistinctSketch<TKey> ToDistinctSketch<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the distinct items, in a span.</summary>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static DistinctSketch<TSource> ToDistinctSketch<TSource>(
        this ReadOnlySpan<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToDistinctSketch(epsilon, delta, options));

    /// <summary>Sketches the distinct keys, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static DistinctSketch<TKey> ToDistinctSketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToDistinctSketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the distinct items, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static DistinctSketch<TSource> ToDistinctSketch<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToDistinctSketch(epsilon, delta, options));

    /// <summary>Sketches the distinct keys, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<DistinctSketch<TKey>> ToDistinctSketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToDistinctSketch(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Sketches the distinct items, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<DistinctSketch<TSource>> ToDistinctSketchAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToDistinctSketch(epsilon, delta, options), cancellationToken);
}
