namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Builds a set sketch from a sample of the distinct keys.</summary>
    /// <returns>A sketch to intersect, subtract, merge and store.</returns>
    /// <example><code>Estimate returning = monday.ToSetSketch().Intersect(tuesday.ToSetSketch()).Estimate;</code></example>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TKey> ToSetSketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct items.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TSource> ToSetSketch<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct keys, in a span.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static SetSketch<TKey> ToSetSketch<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct items, in a span.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static SetSketch<TSource> ToSetSketch<TSource>(
        this ReadOnlySpan<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct keys, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TKey> ToSetSketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct items, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TSource> ToSetSketch<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));

    /// <summary>Builds a set sketch from a sample of the distinct keys, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<SetSketch<TKey>> ToSetSketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Builds a set sketch from a sample of the distinct items, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<SetSketch<TSource>> ToSetSketchAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options), cancellationToken);
}
