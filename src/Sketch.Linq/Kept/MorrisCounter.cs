using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>An approximate count of events that can be added to, merged and stored.</summary>
/// <remarks>
/// It is not thread-safe. A plain <see cref="long"/> is exact and smaller. Use this type when a count must be merged and stored through the
/// same interface as the other sketches.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class MorrisCounter : IMergeableSketch<MorrisCounter>, IJsonSketch
{
    private readonly ulong _seed;
    private readonly Morris _counter;

    /// <summary>Creates a counter at zero.</summary>
    /// <param name="epsilon">The relative error (0.01 is 1%), above 0 and below 1.</param>
    /// <param name="delta">The probability that the error exceeds epsilon, above 0 and below 1.</param>
    /// <param name="options">The random seed.</param>
    /// <exception cref="ArgumentOutOfRangeException">Epsilon or delta is out of range.</exception>
    /// <exception cref="ArgumentException">The options choose another algorithm.</exception>
    public MorrisCounter(double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null)
        : this(CountBody.PlanFor(new(epsilon, delta), SeedOf(options)).Create(), SeedOf(options))
    {
    }

    internal MorrisCounter(Morris counter, ulong seed)
    {
        _counter = counter;
        _seed = seed;
    }

    /// <summary>Gets the number of events so far.</summary>
    public Estimate Estimate => _counter.Read();

    /// <summary>Loads a counter that <see cref="ToBytes"/> stored.</summary>
    /// <param name="bytes">The stored counter.</param>
    /// <param name="options">The seed that it was built with. The bytes hold only its fingerprint.</param>
    /// <returns>A counter with the stored state, to which more can be added.</returns>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, truncated, in another format or from a newer release, or have another seed.
    /// </exception>
    public static MorrisCounter FromBytes(ReadOnlySpan<byte> bytes, CountOptions? options = null)
    {
        ulong seed = SeedOf(options);
        return new(((CountBody)StoredSketch.Read(bytes, SketchKind.Count, seed, encoding: null)).Counter, seed);
    }

    /// <summary>Counts events.</summary>
    /// <param name="count">The number of events, which is 0 or more.</param>
    /// <remarks>
    /// The counter stores a level, which rises ever more slowly as the count grows. A call draws one random number for each level that it
    /// climbs, so the state is the same however the events are split over calls. The exception is a call that would climb more than
    /// 4,194,304 levels, which takes a finer accuracy than the default. Such a call jumps straight to its new level, without bias.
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
    /// If the accuracies differ, the result has the lower one. Each merge rounds the sum, and the bounds widen once those rounding errors
    /// add up to more than epsilon allows.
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
        : throw new ArgumentException($"A Morris counter can't use {options.Algorithm}. Leave Algorithm unset.", nameof(options));
}
