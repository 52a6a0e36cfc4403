using System.ComponentModel;
using System.Text.Json.Serialization;
using Sketch.Linq.Kept;
using Sketch.Linq.Sketches.Count;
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
    private readonly Morris _counter;

    /// <summary>Creates a counter at zero.</summary>
    /// <param name="epsilon">The relative error, above 0 and below 1.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <param name="options">The seed.</param>
    /// <exception cref="ArgumentOutOfRangeException">The accuracy is out of range.</exception>
    /// <exception cref="ArgumentException">The options choose another algorithm.</exception>
    public MorrisCounter(double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null)
        : this(CountBody.PlanFor(new(epsilon, delta), SeedOf(options)).Create(), SeedOf(options))
    {
    }

    internal MorrisCounter(Morris counter, ulong seed) => (_counter, _seed) = (counter, seed);

    /// <summary>Gets the number of events so far.</summary>
    public Estimate Estimate => _counter.Read();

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
        return new(((CountBody)StoredSketch.Read(bytes, SketchKind.Count, seed, encoding: null)).Counter, seed);
    }

    /// <summary>Counts events.</summary>
    /// <param name="count">How many.</param>
    /// <remarks>
    /// A call draws a random number for each level that it climbs, so the state is the same however the events are split over calls.
    /// The exception is a call that would climb more than 4,194,304 levels, which takes a finer accuracy than the default. It goes
    /// there in one step, without bias.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public void Add(long count = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        _counter.AddOrJump(count);
    }

    /// <inheritdoc/>
    /// <remarks>
    /// Counts add up without bias, though the result depends on the order of the merges. The seeds must agree.
    /// Of two accuracies, the coarser is kept. Each merge rounds the sum, and the bounds widen once that adds up to more than
    /// epsilon allows.
    /// </remarks>
    /// <exception cref="OverflowException">The count would pass 1e300. Nothing is added.</exception>
    public void Merge(MorrisCounter other)
    {
        ArgumentNullException.ThrowIfNull(other);
        StoredKeys.RequireSameSeed(_seed, other._seed);
        _counter.Merge(other._counter);
    }

    /// <inheritdoc/>
    public MorrisCounter Clone() => new(_counter.Clone(), _seed);

    /// <summary>Stores the counter, for <see cref="FromBytes"/> to load.</summary>
    /// <returns>The bytes.</returns>
    public byte[] ToBytes() => new StoredSketch(new CountBody(_counter), keyFingerprint: 0, Fingerprints.OfSeed(_seed)).ToBytes();

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes);

    internal static ulong SeedOf(CountOptions? options) => options is null or { Algorithm: CountAlgorithm.Morris }
        ? options?.Seed ?? 0
        : throw new ArgumentException($"A MorrisCounter can't use {options.Algorithm}. Leave Algorithm unset.", nameof(options));
}
