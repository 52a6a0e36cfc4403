namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates Fk, the sum of the keys' frequencies to the power k.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="k">The power: any finite number from 0 up.</param>
    /// <param name="samples">How many positions in the stream are sampled, up to 2,097,152. The default takes up to 5 MB.</param>
    /// <param name="delta">The probability that the true value is outside the bounds, above 0 and below 1.</param>
    /// <param name="options">The random seed, and the encoder that says which keys are equal.</param>
    /// <returns>
    /// The estimate with proved bounds. Above k = 1 they are narrow on skewed data and can be very wide on flat data. Below k = 1 they are
    /// narrow unless Fk is tiny compared with the number of items.
    /// </returns>
    /// <remarks>
    /// The result is exact while there are no more distinct keys than samples. Two samples can't be merged, so sliding windows refuse this
    /// measure. Each result takes time in proportion to the samples. Three powers have better sketches, which do merge: k = 1 is counted
    /// exactly, and k = 0 and 2 are <c>EstimateDistinct</c> and <c>EstimateF2</c>, with their default epsilon times √(65,536 / samples).
    /// </remarks>
    /// <example><code>Estimate f3 = hits.EstimateMoment(h => h.Path, k: 3);</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">k, the samples or delta is out of range.</exception>
    /// <exception cref="ArgumentException">The options set <c>Algorithm</c>, but this operator has only one.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    /// <exception cref="OverflowException">The result or its upper bound is past the range of <see cref="double"/>.</exception>
    public static Estimate EstimateMoment<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateMoment(keySelector, k, samples, delta, options));

    /// <summary>Estimates Fk, the sum of the items' frequencies to the power k.</summary>
    /// <inheritdoc cref="EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public static Estimate EstimateMoment<TSource>(
        this IEnumerable<TSource> source,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateMoment(k, samples, delta, options));

    /// <summary>Estimates Fk, the sum of the keys' frequencies to the power k, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateMomentAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.EstimateMoment(keySelector, k, samples, delta, options), cancellationToken);

    /// <summary>Estimates Fk, the sum of the items' frequencies to the power k, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateMomentAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateMoment(k, samples, delta, options), cancellationToken);
}

public sealed partial class EstimateQuery<TSource, TResult>
{
    /// <summary>Estimates Fk, the sum of the keys' frequencies to the power k, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public TResult EstimateMoment<TKey>(
        Func<TSource, TKey> keySelector,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateMoment(keySelector, k, samples, delta, options));

    /// <summary>Estimates Fk, the sum of the items' frequencies to the power k, for each window, group or running total.</summary>
    /// <returns>A sequence of results after <c>Running</c> or <c>Rolling</c>, or a dictionary after <c>PerKey</c> alone.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public TResult EstimateMoment(
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        Run(MeasureBuilder<TSource>.All.EstimateMoment(k, samples, delta, options));
}
