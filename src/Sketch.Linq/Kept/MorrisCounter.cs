using System.ComponentModel;
using System.Text.Json.Serialization;
using Sketch.Linq.Kept;
using Sketch.Linq.Statistics;
using Sketch.Linq.Storage;

namespace Sketch.Linq;

/// <summary>An approximate count of events that can be added to, merged and stored.</summary>
/// <remarks>
/// It is for one thread at a time. A <see cref="long"/> is exact and smaller: this is the count that merges and stores as the
/// other sketches do.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class MorrisCounter : IMergeableSketch<MorrisCounter>, IJsonSketch
{
    private readonly ulong _seed;
    private readonly CountBody _body;

    /// <summary>Creates a counter at zero.</summary>
    /// <param name="epsilon">The relative error, above 0 and below 1.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed.</param>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range.</exception>
    /// <exception cref="ArgumentException">The options choose another algorithm.</exception>
    public MorrisCounter(double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null)
        : this(new CountBody(CountBody.PlanFor(new(epsilon, delta), SeedOf(options)).Create()), SeedOf(options))
    {
    }

    internal MorrisCounter(CountBody body, ulong seed) => (_body, _seed) = (body, seed);

    /// <summary>Gets the number of events so far.</summary>
    public Estimate Estimate => _body.Estimate;

    /// <summary>Loads a counter that <see cref="ToBytes"/> stored.</summary>
    /// <param name="bytes">The stored counter.</param>
    /// <param name="options">The seed that it was built with. The bytes hold only its fingerprint.</param>
    /// <returns>A counter that goes on where the stored one stopped.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, truncated, foreign or newer than this release, or have another seed.
    /// </exception>
    public static MorrisCounter FromBytes(ReadOnlySpan<byte> bytes, CountOptions? options = null)
    {
        ulong seed = SeedOf(options);
        return new((CountBody)StoredSketch.Read(bytes, SketchKind.Count, seed, encoding: null), seed);
    }

    /// <summary>Counts events. The state is the same however they are split over calls.</summary>
    /// <param name="count">How many. The time that it takes grows with the levels climbed, and so with 1/epsilon².</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public void Add(long count = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        _body.Counter.Add(count);
    }

    /// <inheritdoc/>
    /// <remarks>
    /// Counts add up without bias, though the result depends on the order of the merges. The seeds must agree.
    /// Of two accuracies, the coarser is kept.
    /// </remarks>
    /// <exception cref="OverflowException">The count would pass 1e300. Nothing is added.</exception>
    public void Merge(MorrisCounter other)
    {
        ArgumentNullException.ThrowIfNull(other);
        StoredKeys.RequireSameSeed(_seed, other._seed);
        _body.Merge(other._body);
    }

    /// <inheritdoc/>
    public MorrisCounter Clone() => new(_body.Clone(), _seed);

    /// <summary>Stores the counter, for <see cref="FromBytes"/> to load.</summary>
    /// <returns>The bytes.</returns>
    public byte[] ToBytes() => new StoredSketch(_body, keyFingerprint: 0, Fingerprints.OfSeed(_seed)).ToBytes();

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);

    internal static ulong SeedOf(CountOptions? options) => options is null or { Algorithm: CountAlgorithm.Morris }
        ? options?.Seed ?? 0
        : throw new ArgumentException($"A MorrisCounter can't use {options.Algorithm}. Leave Algorithm unset.", nameof(options));
}
