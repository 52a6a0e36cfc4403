namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToRedisHyperLogLog{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey})"/>
    public Measure<TSource, RedisHyperLogLog> ToRedisHyperLogLog<TKey>(Func<TSource, TKey> keySelector) =>
        OfHll(nameof(ToRedisHyperLogLog), keySelector, RedisKeys<TKey>.Hasher(), RedisFormat.Instance, copy => new RedisHyperLogLog(copy));

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToRedisHyperLogLog{TSource}(IEnumerable{TSource})"/>
    public Measure<TSource, RedisHyperLogLog> ToRedisHyperLogLog() => ToRedisHyperLogLog(Itself);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public Measure<TSource, DataSketchesHll> ToDataSketchesHll<TKey>(
        Func<TSource, TKey> keySelector, int lgK = DataSketchesHll.DefaultLgK) =>
        OfHll(
            nameof(ToDataSketchesHll), keySelector, DataSketchesKeys<TKey>.Hasher(), DataSketchesFormat.For(lgK),
            copy => new DataSketchesHll(copy));

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToDataSketchesHll{TSource}(IEnumerable{TSource}, int)"/>
    public Measure<TSource, DataSketchesHll> ToDataSketchesHll(int lgK = DataSketchesHll.DefaultLgK) => ToDataSketchesHll(Itself, lgK);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToPostgresHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, PostgresHllOptions)"/>
    public Measure<TSource, PostgresHll> ToPostgresHll<TKey>(Func<TSource, TKey> keySelector, PostgresHllOptions? options = null)
    {
        int seed = options?.Seed ?? 0;
        return OfHll(
            nameof(ToPostgresHll), keySelector, PostgresKeys<TKey>.Hasher(seed), PostgresFormat.For(options),
            copy => new PostgresHll(copy, seed));
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToPostgresHll{TSource}(IEnumerable{TSource}, PostgresHllOptions)"/>
    public Measure<TSource, PostgresHll> ToPostgresHll(PostgresHllOptions? options = null) => ToPostgresHll(Itself, options);

    private Measure<TSource, TValue> OfHll<TKey, TValue>(
        string name, Func<TSource, TKey> keySelector, KeyHasher<TKey> hasher, HllFormat format, Func<Hll, TValue> wrap) =>
        Keyed(name, keySelector, hasher, options: null, format, sketch => wrap(sketch.Clone()), format.Codec);
}
