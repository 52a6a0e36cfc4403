namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Gives the count, the distinct keys and F2 from one pass.</summary>
    /// <param name="epsilon">The relative error of both estimates, or null for 0.01 on the distinct keys and 0.05 on F2.</param>
    /// <param name="delta">The chance that an estimate has a larger error, above 0 and below 1.</param>
    /// <returns>
    /// The exact count, and estimates of the distinct keys and of F2, the sum of the keys' squared frequencies. Their bounds are narrowed
    /// by the count: for example, there can't be more keys than items.
    /// </returns>
    /// <example><code>var (count, distinct, f2) = hits.EstimateProfile(h => h.Ip);</code></example>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static StreamProfile EstimateProfile<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateProfile(keySelector, epsilon, delta, options));

    /// <summary>Gives the count, the distinct items and F2 from one pass.</summary>
    /// <inheritdoc cref="EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static StreamProfile EstimateProfile<TSource>(
        this IEnumerable<TSource> source,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.EstimateProfile(epsilon, delta, options));

    /// <summary>Gives the count, the distinct keys and F2 from one pass, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static StreamProfile EstimateProfile<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateProfile(keySelector, epsilon, delta, options));

    /// <summary>Gives the count, the distinct items and F2 from one pass, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static StreamProfile EstimateProfile<TSource>(
        this ParallelQuery<TSource> source,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.EstimateProfile(epsilon, delta, options));

    /// <summary>Gives the count, the distinct keys and F2 from one pass, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static ValueTask<StreamProfile> EstimateProfileAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateProfile(keySelector, epsilon, delta, options), cancellationToken);

    /// <summary>Gives the count, the distinct items and F2 from one pass, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static ValueTask<StreamProfile> EstimateProfileAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.EstimateProfile(epsilon, delta, options), cancellationToken);
}
