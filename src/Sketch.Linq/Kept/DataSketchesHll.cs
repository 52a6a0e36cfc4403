using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>The HLL sketch of Apache DataSketches, which Spark, Databricks, Druid and Snowflake read and write.</summary>
/// <remarks>
/// Keys are text, bytes, or numbers of up to 64 bits. As in DataSketches, null and empty keys are skipped. It is not thread-safe.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class DataSketchesHll : IMergeableSketch<DataSketchesHll>, IJsonSketch
{
    internal const int DefaultLgK = 12;

    private readonly Hll _sketch;

    /// <summary>Creates an empty sketch.</summary>
    /// <param name="lgK">The log2 of the number of registers, from 4 to 21.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="lgK"/> is not from 4 to 21.</exception>
    public DataSketchesHll(int lgK = DefaultLgK)
        : this(DataSketchesFormat.For(lgK).Create())
    {
    }

    internal DataSketchesHll(Hll sketch) => _sketch = sketch;

    /// <summary>Gets the log2 of the number of registers. A merge can lower it.</summary>
    public int LgK => _sketch.Format.IndexBits;

    /// <summary>Gets the number of distinct keys, with bounds at 99% confidence.</summary>
    /// <remarks>
    /// It depends only on the set of keys. For a large set, DataSketches' own estimate differs from it, by less than the error of either.
    /// </remarks>
    public Estimate Estimate => _sketch.HasRegisters ? HllEstimator.WithBounds(_sketch) : Coupons.EstimateKeys(_sketch.HashCount);

    /// <summary>Loads an HLL_4, HLL_6 or HLL_8 sketch, compact or updatable.</summary>
    /// <param name="bytes">The sketch, as the library or a system that uses it wrote it.</param>
    /// <returns>A sketch with the same lgK and registers.</returns>
    /// <inheritdoc cref="RedisHyperLogLog.FromBytes"/>
    public static DataSketchesHll FromBytes(ReadOnlySpan<byte> bytes) => new(DataSketchesFormat.Load(bytes));

    /// <summary>Adds a key, as DataSketches' <c>update</c> does.</summary>
    /// <typeparam name="TKey">Text, bytes or a number.</typeparam>
    /// <param name="key">The key, which is skipped if it is null or empty.</param>
    /// <exception cref="NotSupportedException">DataSketches has no hash for the key type.</exception>
    public void Add<TKey>(TKey key) => _sketch.Add(DataSketchesKeys<TKey>.Hasher().Hash(key));

    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    /// <typeparam name="TKey">Text, bytes or a number.</typeparam>
    /// <exception cref="NotSupportedException">DataSketches has no hash for the key type.</exception>
    public void AddRange<TKey>(IEnumerable<TKey> keys) => _sketch.AddRange(keys, DataSketchesKeys<TKey>.Hasher());

    /// <summary>Adds the keys of another sketch, as a DataSketches union of this <see cref="LgK"/> does.</summary>
    /// <remarks>If the other sketch has a lower lgK and has already switched to registers, this sketch drops to that lgK.</remarks>
    /// <inheritdoc cref="RedisHyperLogLog.Merge"/>
    public void Merge(DataSketchesHll other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _sketch.Merge(other._sketch);
    }

    /// <inheritdoc/>
    public DataSketchesHll Clone() => new(_sketch.Clone());

    /// <summary>Writes a compact HLL_4 sketch, which DataSketches can unite with HLL_4, HLL_6 and HLL_8 sketches.</summary>
    /// <returns>The bytes: 4 for each key of a small set, and then half a byte for each register.</returns>
    public byte[] ToBytes() => _sketch.Format.Write(_sketch);

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);
}
