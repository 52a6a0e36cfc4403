namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Sketches the distinct keys as PostgreSQL's hll_add_agg would.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">
    /// Picks the key of an item. Match its type to the SQL column's, because an int and a long hash differently.
    /// </param>
    /// <param name="options">The parameters of the hll column, and the seed. Null stands for the server's defaults.</param>
    /// <returns>A sketch whose bytes the hll extension can count and merge.</returns>
    /// <example><code>command.Parameters.AddWithValue(hits.ToPostgresHll(h => h.UserId).ToBytes());   // as $1::hll</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="NotSupportedException">PostgreSQL has no type that matches the key type.</exception>
    public static PostgresHll ToPostgresHll<TSource, TKey>(
        this IEnumerable<TSource> source, Func<TSource, TKey> keySelector, PostgresHllOptions? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToPostgresHll(keySelector, options));

    /// <summary>Sketches the distinct items as PostgreSQL's hll_add_agg would.</summary>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static PostgresHll ToPostgresHll<TSource>(this IEnumerable<TSource> source, PostgresHllOptions? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToPostgresHll(options));

    /// <summary>Sketches the distinct keys as PostgreSQL's hll_add_agg would, in a span.</summary>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static PostgresHll ToPostgresHll<TSource, TKey>(
        this ReadOnlySpan<TSource> source, Func<TSource, TKey> keySelector, PostgresHllOptions? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToPostgresHll(keySelector, options));

    /// <summary>Sketches the distinct items as PostgreSQL's hll_add_agg would, in a span.</summary>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    [OverloadResolutionPriority(SpanPriority)]
    public static PostgresHll ToPostgresHll<TSource>(this ReadOnlySpan<TSource> source, PostgresHllOptions? options = null) =>
        FinalDriver.RunSpan(source, MeasureBuilder<TSource>.All.ToPostgresHll(options));

    /// <summary>Sketches the distinct keys as PostgreSQL's hll_add_agg would, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static PostgresHll ToPostgresHll<TSource, TKey>(
        this ParallelQuery<TSource> source, Func<TSource, TKey> keySelector, PostgresHllOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToPostgresHll(keySelector, options));

    /// <summary>Sketches the distinct items as PostgreSQL's hll_add_agg would, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static PostgresHll ToPostgresHll<TSource>(this ParallelQuery<TSource> source, PostgresHllOptions? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToPostgresHll(options));

    /// <summary>Sketches the distinct keys as PostgreSQL's hll_add_agg would, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static ValueTask<PostgresHll> ToPostgresHllAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source, Func<TSource, TKey> keySelector, PostgresHllOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToPostgresHll(keySelector, options), cancellationToken);

    /// <summary>Sketches the distinct items as PostgreSQL's hll_add_agg would, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static ValueTask<PostgresHll> ToPostgresHllAsync<TSource>(
        this IAsyncEnumerable<TSource> source, PostgresHllOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToPostgresHll(options), cancellationToken);
}
