using System.ComponentModel;
using System.Text.Json.Serialization;
using Sketch.Linq.Interop;
using Sketch.Linq.Kept;
using Sketch.Linq.Statistics;
using Sketch.Linq.Storage;

namespace Sketch.Linq;

/// <summary>The HyperLogLog behind Redis's PFADD, PFCOUNT and PFMERGE, to build locally and send as 12 KB at most.</summary>
/// <remarks>
/// Keys are text, bytes, or integers of up to 64 bits, which count as their decimal text. Null counts as one key of its own.
/// It is for one thread at a time.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class RedisHyperLogLog : IMergeableSketch<RedisHyperLogLog>, IJsonSketch
{
    // The standard error is 1.04 / sqrt(16,384), and 99% of a normal law lies within 2.576 of those.
    private static readonly Accuracy Accuracy = new(epsilon: 0.021, delta: 0.01);

    private readonly RedisRegisters _registers = new();

    internal static SketchCodec<RedisRegisters> Codec { get; } =
        Codecs.Foreign("Redis HyperLogLog", static registers => RedisFormat.Write(registers.Values), static bytes => FromBytes(bytes)._registers);

    /// <summary>Gets the number of distinct keys. Its value is what PFCOUNT gives.</summary>
    public Estimate Estimate
    {
        get
        {
            // Two keys in one register count as one, and in a small set that is more than any relative error allows for.
            Estimate estimate = Accuracy.Around(_registers.Estimate());
            return estimate.Value == 0
                ? Estimate.Exact(0)
                : estimate with { LowerBound = Math.Max(1, estimate.LowerBound), UpperBound = estimate.UpperBound + 1 };
        }
    }

    /// <summary>Loads the value of a Redis key that PFADD or PFMERGE wrote, sparse or dense.</summary>
    /// <param name="bytes">What GET returns for the key.</param>
    /// <returns>A sketch with the same registers.</returns>
    /// <exception cref="InvalidDataException">The bytes are truncated, malformed or foreign. The format has no checksum.</exception>
    public static RedisHyperLogLog FromBytes(ReadOnlySpan<byte> bytes)
    {
        var sketch = new RedisHyperLogLog();
        RedisFormat.Read(bytes, sketch._registers.Values);
        return sketch;
    }

    /// <summary>Adds a key, as PFADD does.</summary>
    /// <typeparam name="TKey">Text, bytes or an integer.</typeparam>
    /// <param name="key">The key, which may be null.</param>
    /// <exception cref="NotSupportedException">Redis clients don't agree on the bytes of the key type.</exception>
    public void Add<TKey>(TKey key) => _registers.Add(RedisKeys<TKey>.Hasher().Hash(key));

    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    /// <typeparam name="TKey">Text, bytes or an integer.</typeparam>
    /// <exception cref="NotSupportedException">Redis clients don't agree on the bytes of the key type.</exception>
    public void AddRange<TKey>(IEnumerable<TKey> keys) => new KeyFeed<TKey, RedisRegisters>(RedisKeys<TKey>.Hasher(), _registers).AddRange(keys);

    /// <summary>Adds the keys of another sketch, as PFMERGE does.</summary>
    /// <param name="other">The sketch to take in, which is left as it is.</param>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    public void Merge(RedisHyperLogLog other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _registers.Merge(other._registers);
    }

    /// <inheritdoc/>
    public RedisHyperLogLog Clone() => CopyOf(_registers);

    /// <summary>Writes the value to SET a Redis key to.</summary>
    /// <returns>The sparse form while that fits 3,000 bytes, and otherwise the dense one, of 12,304.</returns>
    public byte[] ToBytes() => RedisFormat.Write(_registers.Values);

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);

    internal static RedisHyperLogLog CopyOf(RedisRegisters registers)
    {
        var copy = new RedisHyperLogLog();
        copy._registers.Merge(registers);
        return copy;
    }
}
