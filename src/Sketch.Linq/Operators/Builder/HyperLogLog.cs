using Sketch.Linq.Interop;

namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>The measure.</returns>
    /// <inheritdoc cref="SketchOperators.ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public Measure<TSource, RedisHyperLogLog> ToRedisHyperLogLog<TKey>(Func<TSource, TKey> keySelector) =>
        Keyed(
            nameof(ToRedisHyperLogLog), keySelector, RedisKeys<TKey>.Hasher(), options: null, RedisRegisters.Plan, RedisHyperLogLog.CopyOf,
            RedisHyperLogLog.Codec);

    /// <returns>The measure.</returns>
    /// <inheritdoc cref="SketchOperators.ToRedisHyperLogLog{TSource}(IEnumerable{TSource})"/>
    public Measure<TSource, RedisHyperLogLog> ToRedisHyperLogLog() =>
        ToRedisHyperLogLog(Itself);
}
