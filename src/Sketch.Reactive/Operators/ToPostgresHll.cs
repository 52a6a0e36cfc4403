namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Sketches the distinct keys as PostgreSQL's hll_add_agg would, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static IObservable<PostgresHll> ToPostgresHll<TSource, TKey>(
        this IObservable<TSource> source, Func<TSource, TKey> keySelector, PostgresHllOptions? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToPostgresHll(keySelector, options));

    /// <summary>Sketches the distinct items as PostgreSQL's hll_add_agg would, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public static IObservable<PostgresHll> ToPostgresHll<TSource>(this IObservable<TSource> source, PostgresHllOptions? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToPostgresHll(options));
}
