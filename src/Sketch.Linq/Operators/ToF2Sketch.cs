namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Sketches the keys' total weights.</summary>
    /// <param name="weightSelector">Gives what an item adds to its key. A negative weight cancels earlier events.</param>
    /// <returns>A sketch to add to, merge, compare and store. Its estimate is that of <c>EstimateF2</c>.</returns>
    /// <example><code>F2Sketch&lt;string&gt; paths = hits.ToF2Sketch(h => h.Path);</code></example>
    /// <exception cref="OverflowException">The absolute weights add up to more than <see cref="long.MaxValue"/>.</exception>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static F2Sketch<TKey> ToF2Sketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Sketches the keys' frequencies.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static F2Sketch<TKey> ToF2Sketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the items' frequencies.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static F2Sketch<TSource> ToF2Sketch<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(epsilon, delta, options));

    /// <summary>Sketches the keys' total weights, in a span.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static F2Sketch<TKey> ToF2Sketch<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Sketches the keys' frequencies, in a span.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static F2Sketch<TKey> ToF2Sketch<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the items' frequencies, in a span.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static F2Sketch<TSource> ToF2Sketch<TSource>(
        this ReadOnlySpan<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToF2Sketch(epsilon, delta, options));

    /// <summary>Sketches the keys' total weights, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static F2Sketch<TKey> ToF2Sketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Sketches the keys' frequencies, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static F2Sketch<TKey> ToF2Sketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, epsilon, delta, options));

    /// <summary>Sketches the items' frequencies, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static F2Sketch<TSource> ToF2Sketch<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToF2Sketch(epsilon, delta, options));

    /// <summary>Sketches the keys' total weights, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<F2Sketch<TKey>> ToF2SketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, weightSelector, epsilon, delta, options), cancellationToken);

    /// <summary>Sketches the keys' frequencies, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<F2Sketch<TKey>> ToF2SketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToF2Sketch(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Sketches the items' frequencies, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<F2Sketch<TSource>> ToF2SketchAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToF2Sketch(epsilon, delta, options), cancellationToken);
}
