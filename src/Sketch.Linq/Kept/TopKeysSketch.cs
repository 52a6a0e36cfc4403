using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>
/// The keys with the highest counts or total weights, in a sketch that can be added to, merged and stored. Its bounds always contain the
/// true weights, even after merges.
/// </summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>
/// It is not thread-safe. It holds up to 2 / epsilon actual keys, not only their hashes, and anyone who has its stored bytes can read those
/// keys.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class TopKeysSketch<T> : IMergeableSketch<TopKeysSketch<T>>, IJsonSketch
{
    private readonly TopKeysPlan<T> _plan;
    private readonly MisraGries<T> _summary;

    /// <summary>Creates an empty sketch.</summary>
    /// <param name="epsilon">The most that a key's weight can be off, as a share of the total weight. It is 0.000001 or more.</param>
    /// <param name="options">The random seed, the key encoding, and how to store keys that are not built in.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="epsilon"/> is out of range.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public TopKeysSketch(double epsilon = Defaults.TopKeysEpsilon, SketchOptions<T>? options = null)
    {
        _plan = new(count: 1, epsilon, options);
        _summary = _plan.Create();
    }

    private TopKeysSketch(TopKeysPlan<T> plan, MisraGries<T> summary)
    {
        _plan = plan;
        _summary = summary;
    }

    /// <summary>Gets the exact sum of all weights so far.</summary>
    public long TotalWeight => _summary.Total;

    /// <summary>Gets <see cref="TotalWeight"/>.</summary>
    Estimate IMergeableSketch<TopKeysSketch<T>>.Estimate => Estimate.Whole(TotalWeight);

    /// <summary>Loads a sketch that <see cref="ToBytes"/> stored.</summary>
    /// <param name="bytes">The stored sketch.</param>
    /// <param name="options">The key encoding and the <c>JsonTypeInfo</c> that it was stored with.</param>
    /// <returns>A sketch with the stored state, to which more can be added.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, truncated, in another format or from a newer release, or have another key type or encoding.
    /// </exception>
    /// <exception cref="NotSupportedException">The keys can't be stored with these options.</exception>
    public static TopKeysSketch<T> FromBytes(ReadOnlySpan<byte> bytes, SketchOptions<T>? options = null)
    {
        var plan = new TopKeysPlan<T>(count: 1, Defaults.TopKeysEpsilon, options);
        var codec = new TopKeysCodec<T>(plan, takesAnySize: true);
        ByteReader reader = StateReader.Open(bytes, out string stored).Bytes;
        if (stored != StoredText.AsStored(codec.StoredName()))
        {
            throw StoredText.OfAnother(stored, codec.StoredName());
        }

        MisraGries<T> summary = codec.Read(ref reader);
        reader.RequireEnd();
        return new(plan, summary);
    }

    /// <summary>Adds to a key's weight.</summary>
    /// <param name="key">The key, which may be null. A byte or char buffer is copied.</param>
    /// <param name="weight">What to add, which is 0 or more.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="weight"/> is negative.</exception>
    /// <exception cref="OverflowException">The total weight would pass <see cref="long.MaxValue"/>. Nothing is added.</exception>
    public void Add(T key, long weight = 1) => _plan.Add(_summary, key, weight, nameof(weight));

    /// <summary>Adds one occurrence of each key.</summary>
    /// <inheritdoc cref="DistinctSketch{T}.AddRange"/>
    public void AddRange(IEnumerable<T> keys)
    {
        ArgumentNullException.ThrowIfNull(keys);
        using var items = new Contiguous<T>(keys);
        _plan.AddSpan(_summary, items.Span);
        foreach (T key in items.Exists ? [] : keys)
        {
            Add(key);
        }
    }

    /// <summary>Gives the heaviest keys.</summary>
    /// <param name="count">
    /// The most keys to report, from 1 to 1,000,000. The sketch can always report 1 / epsilon keys, if that many were added.
    /// </param>
    /// <returns>
    /// The keys, heaviest first. A key that is left out outweighs the last key in the list by at most epsilon × <see cref="TotalWeight"/>.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is out of range.</exception>
    /// <exception cref="InvalidOperationException">A key that would be reported was changed after it was added.</exception>
    public IReadOnlyList<KeyEstimate<T>> Top(int count)
    {
        TopKeysPlan<T>.CheckCount(count);
        return _plan.Top(_summary, count);
    }

    /// <inheritdoc/>
    /// <remarks>
    /// Weights add up, so a sketch merged twice counts twice. The seeds and key encodings must agree. If the accuracies differ, the result
    /// has the lower one.
    /// </remarks>
    /// <exception cref="OverflowException">The total weight would pass <see cref="long.MaxValue"/>. Nothing is added.</exception>
    public void Merge(TopKeysSketch<T> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _plan.Hasher.RequireSame(other._plan.Hasher);
        _summary.Merge(other._summary);
    }

    /// <inheritdoc/>
    public TopKeysSketch<T> Clone() => CopyOf(_plan, _summary);

    /// <summary>Stores the sketch with its keys, for <see cref="FromBytes"/> to load.</summary>
    /// <returns>The bytes.</returns>
    /// <exception cref="NotSupportedException">
    /// The keys are not built in and have no <c>JsonTypeInfo</c>, or come from a comparer.
    /// </exception>
    public byte[] ToBytes()
    {
        var codec = new TopKeysCodec<T>(_plan);
        return StateWriter.Write(codec.StoredName(), writer => codec.Write(writer, _summary));
    }

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);

    internal static TopKeysSketch<T> CopyOf(TopKeysPlan<T> plan, MisraGries<T> summary)
    {
        var copy = new MisraGries<T>(summary.Kept, plan.Hasher.Encoder.Comparer);
        copy.Merge(summary);
        return new(plan, copy);
    }
}
