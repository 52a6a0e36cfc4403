namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the sum of the squares of the keys' total weights.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="weightSelector">Gives what an item adds to its key. A negative weight cancels earlier events.</param>
    /// <param name="epsilon">The relative error (0.01 is 1%), above 0 and below 1. Halving it takes four times the memory.</param>
    /// <param name="delta">The probability that the error exceeds epsilon, above 0 and below 1.</param>
    /// <param name="options">The random seed, the key encoding and the algorithm.</param>
    /// <returns>The estimate with its bounds. At the defaults it takes about 300 KB, and is exact up to 8,192 keys.</returns>
    /// <remarks>F2 measures skew: divided by the squared count, it is the chance that two random items have the same key.</remarks>
    /// <example><code>Estimate skew = hits.EstimateF2(h => h.Path);</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">Epsilon or delta is out of range, or the sketch would exceed 256 MiB.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    /// <exception cref="OverflowException">The absolute weights add up to more than <see cref="long.MaxValue"/>.</exception>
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
