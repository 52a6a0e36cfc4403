using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>The HyperLogLog behind Redis's PFADD, PFCOUNT and PFMERGE, to build locally and send as 12 KB at most.</summary>
/// <remarks>
/// Keys are text, bytes, or integers of up to 64 bits, which count as their decimal text. Null counts as one key of its own.
/// It is not thread-safe.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class RedisHyperLogLog : IMergeableSketch<RedisHyperLogLog>, IJsonSketch
{
    private readonly Hll _sketch;

    /// <summary>Creates an empty sketch.</summary>
    public RedisHyperLogLog()
        : this(RedisFormat.Instance.Create())
    {
    }

    internal RedisHyperLogLog(Hll sketch) => _sketch = sketch;

    /// <summary>Gets the number of distinct keys. Its value is what PFCOUNT gives.</summary>
    public Estimate Estimate
    {
        get
        {
            // If every register is at its greatest value, the raw estimate is infinite, so cap it at the 2^64 hashes that exist. The upper
            // bound gets an extra 1, because in a small set two keys that share a register exceed the relative error.
            double count = Math.Min(Math.Round(HllEstimator.Raw(_sketch), MidpointRounding.AwayFromZero), ulong.MaxValue);
            Estimate estimate = HllEstimator.Accuracy.Around(count);
            return estimate.Value == 0
                ? Estimate.Exact(0)
                : estimate with { LowerBound = Math.Max(1, estimate.LowerBound), UpperBound = estimate.UpperBound + 1 };
        }
    }

    /// <summary>Loads the value of a Redis key that PFADD or PFMERGE wrote, sparse or dense.</summary>
    /// <param name="bytes">What GET returns for the key.</param>
    /// <returns>A sketch with the same registers.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are truncated, malformed or in another format. This format has no checksum, so other damage can go unnoticed.
    /// </exception>
    public static RedisHyperLogLog FromBytes(ReadOnlySpan<byte> bytes) => new(RedisFormat.Instance.Read(bytes));

    /// <summary>Adds a key, as PFADD does.</summary>
    /// <typeparam name="TKey">Text, bytes or an integer.</typeparam>
    /// <param name="key">The key, which may be null.</param>
    /// <exception cref="NotSupportedException">Redis clients don't agree on the bytes of the key type.</exception>
    public void Add<TKey>(TKey key) => _sketch.Add(RedisKeys<TKey>.Hasher().Hash(key));

    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    /// <typeparam name="TKey">Text, bytes or an integer.</typeparam>
    /// <exception cref="NotSupportedException">Redis clients don't agree on the bytes of the key type.</exception>
    public void AddRange<TKey>(IEnumerable<TKey> keys) => _sketch.AddRange(keys, RedisKeys<TKey>.Hasher());

    /// <summary>Adds the keys of another sketch, as PFMERGE does.</summary>
    /// <param name="other">The sketch to merge into this one. It is not changed.</param>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    public void Merge(RedisHyperLogLog other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _sketch.Merge(other._sketch);
    }

    /// <inheritdoc/>
    public RedisHyperLogLog Clone() => new(_sketch.Clone());

    /// <summary>Gives the bytes to store in a Redis key with SET, after which PFCOUNT and PFMERGE can use that key.</summary>
    /// <returns>The sparse form while that fits 3,000 bytes, and otherwise the dense form of 12,304 bytes.</returns>
    public byte[] ToBytes() => _sketch.Format.Write(_sketch);

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);
}
