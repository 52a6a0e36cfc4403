using Sketch.Linq.Execution;
using Sketch.Linq.Statistics;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Samples the set of keys.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="epsilon">The relative error, above 0 and below 1. Halving it takes four times the memory.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed and the key encoding.</param>
    /// <returns>A sketch to intersect, subtract, merge and store.</returns>
    /// <example><code>Estimate returning = monday.ToSetSketch().Intersect(tuesday.ToSetSketch()).Estimate;</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range, or needs more than 256 MiB.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public static SetSketch<TKey> ToSetSketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Samples the set of items.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TSource> ToSetSketch<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));

    /// <summary>Samples the set of keys, in a span.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static SetSketch<TKey> ToSetSketch<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Samples the set of items, in a span.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static SetSketch<TSource> ToSetSketch<TSource>(
        this ReadOnlySpan<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));

    /// <summary>Samples the set of keys, with a sketch for each partition.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TKey> ToSetSketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options));

    /// <summary>Samples the set of items, with a sketch for each partition.</summary>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static SetSketch<TSource> ToSetSketch<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options));

    /// <summary>Samples the set of keys, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<SetSketch<TKey>> ToSetSketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToSetSketch(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Samples the set of items, asynchronously.</summary>
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
    /// <inheritdoc cref="ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<SetSketch<TSource>> ToSetSketchAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToSetSketch(epsilon, delta, options), cancellationToken);
}
