using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>The sum of the keys' squared frequencies, in a sketch that can be added to, merged, compared and stored.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>It is not thread-safe. The absolute values of all weights may add up to at most <see cref="long.MaxValue"/>.</remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class F2Sketch<T> : IMergeableSketch<F2Sketch<T>>, IJsonSketch
{
    private readonly KeyFeed<T, F2Counter> _feed;
    private PointQuery? _query;

    /// <inheritdoc cref="DistinctSketch{T}(double, double, SketchOptions{T})"/>
    public F2Sketch(double epsilon = Defaults.F2Epsilon, double delta = Defaults.Delta, SketchOptions<T>? options = null)
        : this(F2Plan.For(new(epsilon, delta)).Create(), SketchOptions<T>.HasherWithoutAlgorithm(options))
    {
    }

    internal F2Sketch(F2Counter counter, KeyHasher<T> hasher) => _feed = new(hasher, counter);

    /// <summary>Gets the sum of the squares of the keys' total weights so far.</summary>
    public Estimate Estimate => _feed.Read(static sketch => sketch.Read());

    /// <inheritdoc cref="DistinctSketch{T}.FromBytes"/>
    public static F2Sketch<T> FromBytes(ReadOnlySpan<byte> bytes, SketchOptions<T>? options = null)
    {
        KeyHasher<T> hasher = SketchOptions<T>.HasherWithoutAlgorithm(options);
        return new(((F2Body)hasher.Load(bytes, SketchKind.F2)).Counter, hasher);
    }

    /// <summary>Adds one occurrence of a key.</summary>
    /// <inheritdoc cref="Add(T, long)"/>
    public void Add(T key) => Add(key, 1);

    /// <summary>Adds to a key's weight.</summary>
    /// <param name="key">The key, which may be null.</param>
    /// <param name="weight">What to add. A negative weight cancels earlier ones.</param>
    /// <exception cref="OverflowException">The absolute weights would pass <see cref="long.MaxValue"/>. Nothing is added.</exception>
    public void Add(T key, long weight) => _feed.Sketch.Add(_feed.Hasher.Hash(key), weight);

    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    public void AddRange(IEnumerable<T> keys) => _feed.AddRange(keys);

    /// <inheritdoc/>
    /// <remarks>Weights add up, so a sketch merged twice counts twice. The seeds, key encodings and accuracies must agree.</remarks>
    /// <exception cref="OverflowException">The absolute weights would pass <see cref="long.MaxValue"/>. Nothing is added.</exception>
    public void Merge(F2Sketch<T> other) => _feed.Sketch.Merge(Matching(other));

    /// <summary>Estimates one key's total weight.</summary>
    /// <param name="key">Any key. For a key that never occurred, the bounds include 0.</param>
    /// <returns>The estimate. It is exact as long as the sketch has few enough keys to count them exactly.</returns>
    /// <remarks>The first call after a change reads all the counters, so look keys up in batches.</remarks>
    public Estimate EstimateFrequency(T key)
    {
        // The sum of the absolute weights grows with every change, so it shows whether the cached query is still valid.
        F2Counter counter = _feed.Settled;
        _query = _query?.Spent == ((IBudgeted)counter).Budget.Spent ? _query : new(counter, isSigned: true);
        return _query.Of(_feed.Hasher.Hash(key));
    }

    /// <summary>Estimates the sum, over all keys, of a key's weight here times its weight in another sketch.</summary>
    /// <param name="other">A sketch with the same seed, key encoding and accuracy.</param>
    /// <returns>
    /// The estimate, which is exact while both sketches are. Otherwise its error is epsilon × √(this sketch's F2 × the other's F2),
    /// so a small product of large streams has wide bounds. Those F2s are estimates too, and each lowers the confidence by a further delta.
    /// </returns>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    /// <exception cref="ArgumentException">The seeds, key encodings or accuracies differ.</exception>
    public Estimate InnerProduct(F2Sketch<T> other) => F2Product.Of(_feed.Settled, Matching(other));

    /// <inheritdoc/>
    public F2Sketch<T> Clone() => new(_feed.Settled.Clone(), _feed.Hasher);

    /// <inheritdoc/>
    public byte[] ToBytes() => _feed.Hasher.Store(new F2Body(_feed.Settled));

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);

    private F2Counter Matching(F2Sketch<T> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _feed.Hasher.RequireSame(other._feed.Hasher);
        Mismatch.RequireSame(_feed.Settled.Plan, other._feed.Settled.Plan);
        return other._feed.Settled;
    }
}
