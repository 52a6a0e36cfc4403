using System.ComponentModel;
using System.Text.Json.Serialization;
using Sketch.Linq.Kept;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Statistics;
using Sketch.Linq.Storage;

namespace Sketch.Linq;

/// <summary>A count of distinct keys that can be added to, merged and stored.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>It is for one thread at a time. For many writers, use <see cref="ConcurrentDistinctSketch{T}"/>.</remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class DistinctSketch<T> : IMergeableSketch<DistinctSketch<T>>, IJsonSketch
{
    private readonly KeyFeed<T, DistinctCounter> _feed;

    /// <summary>Creates an empty sketch.</summary>
    /// <param name="epsilon">The relative error, above 0 and below 1. Halving it takes four times the memory.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed and the key encoding.</param>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range, or needs more than 256 MiB.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public DistinctSketch(double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, SketchOptions<T>? options = null)
        : this(DistinctPlan.For(new(epsilon, delta)).Create(), SketchOptions<T>.HasherWithoutAlgorithm(options))
    {
    }

    internal DistinctSketch(DistinctCounter counter, KeyHasher<T> hasher) => _feed = new(hasher, counter);

    /// <summary>Gets the number of distinct keys so far.</summary>
    public Estimate Estimate => _feed.Read(static sketch => sketch.Read());

    internal KeyFeed<T, DistinctCounter> Feed => _feed;

    /// <summary>Loads a sketch that <see cref="ToBytes"/> stored.</summary>
    /// <param name="bytes">The stored sketch.</param>
    /// <param name="options">The seed and the key encoding that it was built with. The bytes hold only their fingerprints.</param>
    /// <returns>A sketch that goes on where the stored one stopped.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, truncated, foreign or newer than this release, or have another seed or key encoding.
    /// </exception>
    /// <exception cref="NotSupportedException">The key type has no encoding that can be stored.</exception>
    public static DistinctSketch<T> FromBytes(ReadOnlySpan<byte> bytes, SketchOptions<T>? options = null)
    {
        KeyHasher<T> hasher = SketchOptions<T>.HasherWithoutAlgorithm(options);
        return new(((DistinctBody)hasher.Load(bytes, SketchKind.Distinct)).Counter, hasher);
    }

    /// <summary>Adds a key.</summary>
    /// <param name="key">The key, which may be null.</param>
    public void Add(T key) => _feed.Add(key);

    /// <summary>Adds keys in blocks, which is faster than one at a time.</summary>
    /// <param name="keys">The keys. If reading them throws, the keys before that are kept.</param>
    /// <exception cref="ArgumentNullException"><paramref name="keys"/> is null.</exception>
    public void AddRange(IEnumerable<T> keys) => _feed.AddRange(keys);

    /// <inheritdoc/>
    /// <remarks>Keys in both count once. The seeds and key encodings must agree. Of two accuracies, the coarser is kept.</remarks>
    public void Merge(DistinctSketch<T> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _feed.Hasher.RequireSame(other._feed.Hasher);
        _feed.Sketch.Merge(other._feed.Settled);
    }

    /// <inheritdoc/>
    public DistinctSketch<T> Clone() => new(_feed.Settled.Clone(), _feed.Hasher);

    /// <inheritdoc/>
    public byte[] ToBytes() => _feed.Hasher.Store(new DistinctBody(_feed.Settled));

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);
}
