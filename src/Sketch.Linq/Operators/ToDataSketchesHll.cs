namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Sketches the distinct keys as Apache DataSketches' HLL would.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item: text, bytes or a number of up to 64 bits.</param>
    /// <param name="lgK">The log2 of the number of registers, from 4 to 21.</param>
    /// <returns>A sketch whose bytes DataSketches, and the systems that use it, can count and merge.</returns>
    /// <example><code>File.WriteAllBytes("users.hll", hits.ToDataSketchesHll(h => h.UserId).ToBytes());</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="lgK"/> is not from 4 to 21.</exception>
    /// <exception cref="NotSupportedException">DataSketches has no hash for the key type.</exception>
    public static DataSketchesHll ToDataSketchesHll<TSource, TKey>(
        this IEnumerable<TSource> source, Func<TSource, TKey> keySelector, int lgK = DataSketchesHll.DefaultLgK) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(keySelector, lgK));

    /// <summary>Sketches the distinct items as Apache DataSketches' HLL would.</summary>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static DataSketchesHll ToDataSketchesHll<TSource>(this IEnumerable<TSource> source, int lgK = DataSketchesHll.DefaultLgK) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(lgK));

    /// <summary>Sketches the distinct keys as Apache DataSketches' HLL would, in a span.</summary>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static DataSketchesHll ToDataSketchesHll<TSource, TKey>(
        this ReadOnlySpan<TSource> source, Func<TSource, TKey> keySelector, int lgK = DataSketchesHll.DefaultLgK) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(keySelector, lgK));

    /// <summary>Sketches the distinct items as Apache DataSketches' HLL would, in a span.</summary>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static DataSketchesHll ToDataSketchesHll<TSource>(this ReadOnlySpan<TSource> source, int lgK = DataSketchesHll.DefaultLgK) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(lgK));

    /// <summary>Sketches the distinct keys as Apache DataSketches' HLL would, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static DataSketchesHll ToDataSketchesHll<TSource, TKey>(
        this ParallelQuery<TSource> source, Func<TSource, TKey> keySelector, int lgK = DataSketchesHll.DefaultLgK) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(keySelector, lgK));

    /// <summary>Sketches the distinct items as Apache DataSketches' HLL would, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static DataSketchesHll ToDataSketchesHll<TSource>(this ParallelQuery<TSource> source, int lgK = DataSketchesHll.DefaultLgK) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(lgK));

    /// <summary>Sketches the distinct keys as Apache DataSketches' HLL would, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static ValueTask<DataSketchesHll> ToDataSketchesHllAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source, Func<TSource, TKey> keySelector, int lgK = DataSketchesHll.DefaultLgK,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(keySelector, lgK), cancellationToken);

    /// <summary>Sketches the distinct items as Apache DataSketches' HLL would, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static ValueTask<DataSketchesHll> ToDataSketchesHllAsync<TSource>(
        this IAsyncEnumerable<TSource> source, int lgK = DataSketchesHll.DefaultLgK,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(lgK), cancellationToken);
}
