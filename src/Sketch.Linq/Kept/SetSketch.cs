using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>A sample of a set's keys, from which unions, intersections and differences are estimated.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>
/// It is the Theta sketch of Apache DataSketches, and the default seed stands for that library's, 9001. It is not thread-safe. For counts
/// and unions alone, a <see cref="DistinctSketch{T}"/> is far smaller.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class SetSketch<T> : IMergeableSketch<SetSketch<T>>, IJsonSketch
{
    private readonly KeyFeed<T, ThetaSample> _feed;

    /// <inheritdoc cref="DistinctSketch{T}(double, double, SketchOptions{T})"/>
    public SetSketch(double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, SketchOptions<T>? options = null)
        : this(SetPlan.For(new(epsilon, delta)).Create(), HasherOf(options))
    {
    }

    internal SetSketch(ThetaSample sample, KeyHasher<T> hasher) => _feed = new(hasher, sample);

    /// <summary>Gets the number of keys in the set.</summary>
    /// <remarks>
    /// Epsilon holds for whole sets and their unions. A small intersection or difference has a larger relative error, as its bounds show,
    /// but its estimate never exceeds those of the sets that it came from.
    /// </remarks>
    public Estimate Estimate => _feed.Read(static sketch => sketch.Read());

    // The hasher that merges compare and that stored bytes record. It has the options' default seed, 0, where hashing uses 9001.
    private KeyHasher<T> Identity => new(_feed.Hasher.Encoder, ThetaKeys<T>.OptionSeed(_feed.Hasher));

    /// <inheritdoc cref="DistinctSketch{T}.FromBytes"/>
    public static SetSketch<T> FromBytes(ReadOnlySpan<byte> bytes, SketchOptions<T>? options = null)
    {
        var empty = new SetSketch<T>(SetPlan.Default.Create(), HasherOf(options));
        return empty.With(((SetBody)empty.Identity.Load(bytes, SketchKind.Set)).Sample);
    }

    /// <summary>Loads a compact Theta sketch of Apache DataSketches, in serial version 1 to 4.</summary>
    /// <param name="bytes">The sketch, as the library or a system that uses it wrote it.</param>
    /// <param name="options">The seed that it was built with, and the encoding of keys that are added later.</param>
    /// <returns>
    /// A sketch with all of its entries, and bounds at 99% confidence. It has no accuracy of its own, so it never lowers that of a sketch
    /// that it is combined with.
    /// </returns>
    /// <remarks>The format names no key type, so choose <typeparamref name="T"/> to match what the other system hashed.</remarks>
    /// <exception cref="InvalidDataException">The bytes are damaged, truncated or in another format, or have another seed.</exception>
    /// <exception cref="NotSupportedException">The key type has no encoding that can be stored.</exception>
    public static SetSketch<T> FromTheta(ReadOnlySpan<byte> bytes, SketchOptions<T>? options = null)
    {
        KeyHasher<T> hasher = HasherOf(options);
        hasher.RequirePortable();
        return new(ThetaFormat.Read(bytes, hasher.Seed), hasher);
    }

    /// <inheritdoc cref="DistinctSketch{T}.Add"/>
    public void Add(T key) => _feed.Add(key);

    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    public void AddRange(IEnumerable<T> keys) => _feed.AddRange(keys);

    /// <inheritdoc/>
    /// <remarks>This is <see cref="Union"/> in place.</remarks>
    public void Merge(SetSketch<T> other) => _feed.Sketch.Merge(Matching(other));

    /// <summary>Sketches the keys that are in either set. The order of unions makes no difference.</summary>
    /// <param name="other">A sketch with the same seed and key encoding.</param>
    /// <returns>A new sketch, at the lower of the two accuracies.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    /// <exception cref="ArgumentException">The seeds or key encodings differ.</exception>
    public SetSketch<T> Union(SetSketch<T> other)
    {
        SetSketch<T> union = Clone();
        union.Merge(other);
        return union;
    }

    /// <summary>Sketches the keys that are in both sets.</summary>
    /// <inheritdoc cref="Union"/>
    public SetSketch<T> Intersect(SetSketch<T> other) => With(SetAlgebra.Intersect(_feed.Settled, Matching(other)));

    /// <summary>Sketches the keys that are in this set and not in the other.</summary>
    /// <inheritdoc cref="Union"/>
    public SetSketch<T> Except(SetSketch<T> other) => With(SetAlgebra.Except(_feed.Settled, Matching(other)));

    /// <summary>Estimates the keys in both sets, as a share of the keys in either.</summary>
    /// <returns>An estimate from 0 to 1. Two empty sets are equal, and give 1.</returns>
    /// <inheritdoc cref="Union"/>
    public Estimate Jaccard(SetSketch<T> other) => SetAlgebra.Jaccard(_feed.Settled, Matching(other));

    /// <inheritdoc/>
    public SetSketch<T> Clone() => With(_feed.Settled.Clone());

    /// <inheritdoc/>
    public byte[] ToBytes() => Identity.Store(new SetBody(_feed.Settled));

    /// <summary>Writes an ordered compact Theta sketch of Apache DataSketches, in serial version 3.</summary>
    /// <returns>The bytes. Unlike those of <see cref="ToBytes"/>, they have no accuracy, key encoding or checksum.</returns>
    /// <exception cref="NotSupportedException">The key encoder is from a comparer, or DataSketches refuses the seed.</exception>
    public byte[] ToTheta()
    {
        _feed.Hasher.RequirePortable();
        return ThetaFormat.Write(_feed.Settled, _feed.Hasher.Seed);
    }

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);

    internal static KeyHasher<T> HasherOf(SketchOptions<T>? options) => ThetaKeys<T>.Over(SketchOptions<T>.HasherWithoutAlgorithm(options));

    private SetSketch<T> With(ThetaSample sample) => new(sample, _feed.Hasher);

    private ThetaSample Matching(SetSketch<T> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Identity.RequireSame(other.Identity);
        return other._feed.Settled;
    }
}
