namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Sketches the distinct keys as Redis's PFADD would, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static IObservable<RedisHyperLogLog> ToRedisHyperLogLog<TSource, TKey>(
        this IObservable<TSource> source, Func<TSource, TKey> keySelector) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog(keySelector));

    /// <summary>Sketches the distinct items as Redis's PFADD would, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public static IObservable<RedisHyperLogLog> ToRedisHyperLogLog<TSource>(this IObservable<TSource> source) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToRedisHyperLogLog());
}
