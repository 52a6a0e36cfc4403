namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates how often any key occurs, in fixed memory however many keys there are.</summary>
    /// <param name="epsilon">Sizes the sketch, as for <c>EstimateF2</c>. Halving it takes four times the memory.</param>
    /// <param name="delta">The probability that one key's true count is outside its bounds.</param>
    /// <returns>An object whose indexer estimates any key's count. At the default accuracy it is exact up to 8,192 keys.</returns>
    /// <remarks>
    /// All keys have the same absolute margin of error, which is measured from the sketch itself. A rare key's count may be smaller than
    /// that margin, and then can't be told from 0. The result is identical whatever the order of the items, and however partial results
    /// were merged.
    /// </remarks>
    /// <example><code>Estimate tries = requests.EstimateFrequencies(r => r.Ip)["203.0.113.7"];</code></example>
    /// <exception cref="ArgumentException">The options set <c>Algorithm</c>, but this operator has only one.</exception>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static Frequencies<TKey> EstimateFrequencies<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, epsilon, delta, options));

    /// <summary>Estimates how often any key occurs, in parallel with a state per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static Frequencies<TKey> EstimateFrequencies<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, epsilon, delta, options));

    /// <summary>Estimates how often any key occurs, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<Frequencies<TKey>> EstimateFrequenciesAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Estimates any key's total weight.</summary>
    /// <param name="weightSelector">Gives what an item adds to its key. A negative weight cancels earlier ones.</param>
    /// <exception cref="OverflowException">The absolute weights add up to more than <see cref="long.MaxValue"/>.</exception>
    /// <inheritdoc cref="EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static Frequencies<TKey> EstimateFrequencies<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates any key's total weight, in parallel with a state per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static Frequencies<TKey> EstimateFrequencies<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates any key's total weight, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<Frequencies<TKey>> EstimateFrequenciesAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source,
            MeasureBuilder<TSource>.All.EstimateFrequencies(keySelector, weightSelector, epsilon, delta, options),
            cancellationToken);

    /// <summary>Estimates how often any item occurs.</summary>
    /// <inheritdoc cref="EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static Frequencies<TSource> EstimateFrequencies<TSource>(
        this IEnumerable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(epsilon, delta, options));

    /// <summary>Estimates how often any item occurs, in parallel with a state per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateFrequencies{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public static Frequencies<TSource> EstimateFrequencies<TSource>(
        this ParallelQuery<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateFrequencies(epsilon, delta, options));

    /// <summary>Estimates how often any item occurs, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateFrequencies{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public static ValueTask<Frequencies<TSource>> EstimateFrequenciesAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateFrequencies(epsilon, delta, options), cancellationToken);
}
