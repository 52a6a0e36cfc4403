using System.ComponentModel;
using System.Text.Json.Serialization;
using Sketch.Linq.Accumulators;
using Sketch.Linq.Kept;
using Sketch.Linq.Measures;
using Sketch.Linq.Sketches.TopKeys;
using Sketch.Linq.Statistics;
using Sketch.Linq.Storage;

namespace Sketch.Linq;

/// <summary>The heaviest keys, in a summary that can be added to, merged and stored. Its bounds always hold, after any merges.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>It is for one thread at a time. It holds up to 2 / epsilon keys, and so do its bytes, in clear.</remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class TopKeysSketch<T> : IMergeableSketch<TopKeysSketch<T>>, IJsonSketch
{
    private readonly TopKeysPlan<T> _plan;
    private readonly MisraGries<T> _summary;

    /// <summary>Creates an empty summary.</summary>
    /// <param name="epsilon">The most that a key's weight can be off, as a share of the total weight. It is 0.000001 or more.</param>
    /// <param name="options">The seed, the key encoding, and how to store keys that are not built in.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="epsilon"/> is out of range.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public TopKeysSketch(double epsilon = Defaults.TopKeysEpsilon, SketchOptions<T>? options = null)
    {
        _plan = new(count: 1, epsilon, options);
        _summary = _plan.Create();
    }

    private TopKeysSketch(TopKeysPlan<T> plan, MisraGries<T> summary) => (_plan, _summary) = (plan, summary);

    /// <summary>Gets the exact sum of all weights so far.</summary>
    public long TotalWeight => _summary.Total;

    /// <summary>Gets <see cref="TotalWeight"/>.</summary>
    Estimate IMergeableSketch<TopKeysSketch<T>>.Estimate => Estimate.Whole(TotalWeight);

    /// <summary>Loads a summary that <see cref="ToBytes"/> stored.</summary>
    /// <param name="bytes">The stored summary.</param>
    /// <param name="options">The key encoding and the <c>JsonTypeInfo</c> that it was stored with.</param>
    /// <returns>A summary that goes on where the stored one stopped.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, truncated, foreign or newer than this release, or have other keys.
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
    /// The most keys to report, from 1 to 1,000,000. The summary is sure to have 1 / epsilon, if there were as many.
    /// </param>
    /// <returns>The keys, heaviest first. One that is left out weighs at most epsilon × the total more than the last one.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is out of range.</exception>
    /// <exception cref="InvalidOperationException">A key that would be reported was changed after it was added.</exception>
    public IReadOnlyList<KeyEstimate<T>> Top(int count)
    {
        TopKeysPlan<T>.CheckCount(count);
        return _plan.Top(_summary, count);
    }

    /// <inheritdoc/>
    /// <remarks>
    /// Weights add up, so a summary merged twice counts twice. The seeds and key encodings must agree. Of two accuracies, the
    /// coarser is kept.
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

    /// <summary>Stores the summary with its keys, for <see cref="FromBytes"/> to load.</summary>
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
