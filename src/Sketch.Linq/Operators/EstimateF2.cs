namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the sum of the squares of the keys' total weights.</summary>
    /// <param name="weightSelector">Gives what an item adds to its key. A negative weight cancels earlier events.</param>
    /// <returns>The estimate with its bounds. At the defaults it takes about 300 KB, and is exact up to 8,192 keys.</returns>
    /// <remarks>F2 measures skew: divided by the squared count, it is the chance that two random items have the same key.</remarks>
    /// <example><code>Estimate skew = hits.EstimateF2(h => h.Path);</code></example>
    /// <exception cref="OverflowException">The absolute weights add up to more than <see cref="long.MaxValue"/>.</exception>
    /// <inheritdoc cref="EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public static Estimate EstimateF2<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the keys' squared frequencies.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static Estimate EstimateF2<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the items' squared frequencies.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static Estimate EstimateF2<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateF2(epsilon, delta, options));

    /// <summary>Estimates the sum of the squares of the keys' total weights, in a span.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static Estimate EstimateF2<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the keys' squared frequencies, in a span.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static Estimate EstimateF2<TSource, TKey>(
        this ReadOnlySpan<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the items' squared frequencies, in a span.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static Estimate EstimateF2<TSource>(
        this ReadOnlySpan<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TSource>? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.EstimateF2(epsilon, delta, options));

    /// <summary>Estimates the sum of the squares of the keys' total weights, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static Estimate EstimateF2<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the keys' squared frequencies, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static Estimate EstimateF2<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the items' squared frequencies, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static Estimate EstimateF2<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateF2(epsilon, delta, options));

    /// <summary>Estimates the sum of the squares of the keys' total weights, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static ValueTask<Estimate> EstimateF2Async<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, weightSelector, epsilon, delta, options), cancellationToken);

    /// <summary>Estimates F2, the sum of the keys' squared frequencies, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static ValueTask<Estimate> EstimateF2Async<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Estimates F2, the sum of the items' squared frequencies, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static ValueTask<Estimate> EstimateF2Async<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateF2(epsilon, delta, options), cancellationToken);
}

public sealed partial class EstimateQuery<TSource, TResult>
{
    /// <summary>Estimates the sum of the squares of the keys' total weights, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public TResult EstimateF2<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateF2(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the keys' squared frequencies, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public TResult EstimateF2<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateF2(keySelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the items' squared frequencies, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public TResult EstimateF2(
        double epsilon = Defaults.F2Epsilon, double delta = Defaults.Delta, F2Options<TSource>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateF2(epsilon, delta, options));
}
