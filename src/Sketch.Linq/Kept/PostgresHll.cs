using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>A value of PostgreSQL's hll extension, with the bytes that the server would give for the same keys.</summary>
/// <remarks>
/// A key is hashed as its SQL type is, so 7 as an <see cref="int"/> and as a <see cref="long"/> are two keys. As in <c>hll_add_agg</c>,
/// null is skipped. It is not thread-safe.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class PostgresHll : IMergeableSketch<PostgresHll>, IJsonSketch
{
    private readonly Hll _sketch;
    private readonly int _seed;

    /// <summary>Creates an empty sketch.</summary>
    /// <param name="options">The parameters of the hll column, and the seed. Null stands for the server's defaults.</param>
    public PostgresHll(PostgresHllOptions? options = null)
        : this(PostgresFormat.For(options).Create(), options?.Seed ?? 0)
    {
    }

    internal PostgresHll(Hll sketch, int seed)
    {
        _sketch = sketch;
        _seed = seed;
    }

    /// <summary>Gets the parameters and the seed, with which to build a sketch that merges with this one.</summary>
    public PostgresHllOptions Options => ((PostgresFormat)_sketch.Format).Options with { Seed = _seed };

    /// <summary>Gets the number of distinct keys: exact up to the explicit threshold, and then with bounds at 99% confidence.</summary>
    /// <remarks>
    /// Past the threshold it differs a little from <c>hll_cardinality</c>, whose older estimator is biased at some sizes.
    /// </remarks>
    public Estimate Estimate => _sketch.HasRegisters ? HllEstimator.WithBounds(_sketch) : Estimate.Exact(_sketch.HashCount);

    /// <summary>Loads an hll value: empty, explicit, sparse or full.</summary>
    /// <param name="bytes">What <c>hll_send(value)</c> returns.</param>
    /// <param name="seed">The seed that its keys were hashed with. The bytes don't record it, so it can't be checked.</param>
    /// <returns>A sketch with the same parameters and registers.</returns>
    /// <inheritdoc cref="RedisHyperLogLog.FromBytes"/>
    public static PostgresHll FromBytes(ReadOnlySpan<byte> bytes, int seed = 0) => new(PostgresFormat.Load(bytes), seed);

    /// <summary>Adds a key, as <c>hll_add</c> does with its <c>hll_hash_any</c>.</summary>
    /// <typeparam name="TKey">Text, bytes, bool, short, int, long, float, double or Guid.</typeparam>
    /// <param name="key">The key, which is skipped if it is null.</param>
    /// <exception cref="NotSupportedException">PostgreSQL has no type that matches the key type.</exception>
    public void Add<TKey>(TKey key) => _sketch.Add(PostgresKeys<TKey>.Hasher(_seed).Hash(key));

    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    /// <typeparam name="TKey">Text, bytes, bool, short, int, long, float, double or Guid.</typeparam>
    /// <exception cref="NotSupportedException">PostgreSQL has no type that matches the key type.</exception>
    public void AddRange<TKey>(IEnumerable<TKey> keys) => _sketch.AddRange(keys, PostgresKeys<TKey>.Hasher(_seed));

    /// <summary>Adds the keys of another sketch, as <c>hll_union</c> does.</summary>
    /// <exception cref="ArgumentException">The two have different <see cref="Options"/>. This sketch is unchanged.</exception>
    /// <inheritdoc cref="RedisHyperLogLog.Merge"/>
    public void Merge(PostgresHll other)
    {
        ArgumentNullException.ThrowIfNull(other);
        StoredKeys.RequireSameSeed((uint)_seed, (uint)other._seed);
        if (_sketch.Format != other._sketch.Format)
        {
            throw Mismatch.Of($"the type {_sketch.Format.Name}", other._sketch.Format.Name, "Build both with the same Options.");
        }

        _sketch.Merge(other._sketch);
    }

    /// <inheritdoc/>
    public PostgresHll Clone() => new(_sketch.Clone(), _seed);

    /// <summary>Writes the value, to send as a <c>bytea</c> parameter and cast with <c>$1::hll</c>.</summary>
    /// <returns>The bytes, which are at most 1,283 at the defaults.</returns>
    public byte[] ToBytes() => _sketch.Format.Write(_sketch);

    // A deserialized sketch would have the seed 0, so it would hash the same keys differently and count them a second time.
    byte[] IJsonSketch.ToBytes() => _seed == 0 ? ToBytes() : throw new NotSupportedException(
        "A PostgresHll with a Seed can't be serialized, as its bytes don't record the seed. "
        + "Store ToBytes(), and pass the seed to FromBytes.");

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);
}
