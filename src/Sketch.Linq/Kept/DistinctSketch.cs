using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>A count of distinct keys that can be added to, merged and stored.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>It is not thread-safe. For many writers, use <see cref="ConcurrentDistinctSketch{T}"/>.</remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class DistinctSketch<T> : IMergeableSketch<DistinctSketch<T>>, IJsonSketch
{
    /// <summary>Creates an empty sketch.</summary>
    /// <param name="epsilon">The relative error (0.01 is 1%), above 0 and below 1. Halving it takes four times the memory.</param>
    /// <param name="delta">The probability that the error exceeds epsilon, above 0 and below 1.</param>
    /// <param name="options">The random seed, and the encoder that says which keys are equal.</param>
    /// <exception cref="ArgumentOutOfRangeException">Epsilon or delta is out of range, or the sketch would exceed 256 MiB.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public DistinctSketch(double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, SketchOptions<T>? options = null)
        : this(DistinctPlan.For(new(epsilon, delta)).Create(), SketchOptions<T>.HasherWithoutAlgorithm(options))
    {
    }

    internal DistinctSketch(DistinctCounter counter, KeyHasher<T> hasher) => Feed = new(hasher, counter);

    /// <summary>Gets the number of distinct keys so far.</summary>
    public Estimate Estimate => Feed.Read(static sketch => sketch.Read());

    internal KeyFeed<T, DistinctCounter> Feed { get; }

    /// <summary>Loads a sketch that <see cref="ToBytes"/> stored.</summary>
    /// <param name="bytes">The stored sketch.</param>
    /// <param name="options">The seed and the key encoding that it was built with. The bytes hold only their fingerprints.</param>
    /// <returns>A sketch with the stored state, to which more can be added.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, truncated, in another format or from a newer release, or have another seed or key encoding.
    /// </exception>
    /// <exception cref="NotSupportedException">The key type has no encoding that can be stored.</exception>
    public static DistinctSketch<T> FromBytes(ReadOnlySpan<byte> bytes, SketchOptions<T>? options = null)
    {
        KeyHasher<T> hasher = SketchOptions<T>.HasherWithoutAlgorithm(options);
        return new(((DistinctBody)hasher.Load(bytes, SketchKind.Distinct)).Counter, hasher);
    }

    /// <summary>Adds a key.</summary>
    /// <param name="key">The key, which may be null.</param>
    public void Add(T key) => Feed.Add(key);

    /// <summary>Adds keys in blocks, which is faster than one at a time.</summary>
    /// <param name="keys">The keys. If reading them throws, the keys before that are kept.</param>
    /// <exception cref="ArgumentNullException"><paramref name="keys"/> is null.</exception>
    public void AddRange(IEnumerable<T> keys) => Feed.AddRange(keys);

    /// <inheritdoc/>
    /// <remarks>
    /// A key that is in both sketches counts once. The seeds and key encodings must agree. If the accuracies differ, the result has the
    /// lower one.
    /// </remarks>
    public void Merge(DistinctSketch<T> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Feed.Hasher.RequireSame(other.Feed.Hasher);
        Feed.Sketch.Merge(other.Feed.Settled);
    }

    /// <inheritdoc/>
    public DistinctSketch<T> Clone() => new(Feed.Settled.Clone(), Feed.Hasher);

    /// <inheritdoc/>
    public byte[] ToBytes() => Feed.Hasher.Store(new DistinctBody(Feed.Settled));

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);
}
