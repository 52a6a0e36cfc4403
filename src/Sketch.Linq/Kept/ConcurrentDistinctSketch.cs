using System.ComponentModel;

namespace Sketch.Linq;

/// <summary>A count of distinct keys that any number of threads may add to and read at once, as request handlers do.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>
/// It keeps a sketch for each processor, up to 256 MiB in all, so writers seldom wait for each other. A snapshot is identical, byte for
/// byte, to a single <see cref="DistinctSketch{T}"/> that was given the same keys.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter)), TypeConverter(typeof(Base64TypeConverter))]
public sealed class ConcurrentDistinctSketch<T> : IJsonSketch
{
    private readonly DistinctPlan _plan;
    private readonly KeyHasher<T> _hasher;
    private readonly Stripes<KeyFeed<T, DistinctCounter>> _stripes;

    /// <inheritdoc cref="DistinctSketch{T}(double, double, SketchOptions{T})"/>
    public ConcurrentDistinctSketch(
        double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, SketchOptions<T>? options = null)
        : this(DistinctPlan.For(new(epsilon, delta)), SketchOptions<T>.HasherWithoutAlgorithm(options))
    {
    }

    private ConcurrentDistinctSketch(DistinctPlan plan, KeyHasher<T> hasher)
    {
        _plan = plan;
        _hasher = hasher;
        _stripes = new(plan.MaxBytes, _ => new(hasher, plan.Create()));
    }

    /// <summary>Gets the number of distinct keys so far. Each read takes a <see cref="Snapshot"/>.</summary>
    public Estimate Estimate => Snapshot().Estimate;

    /// <inheritdoc cref="DistinctSketch{T}.Add"/>
    public void Add(T key)
    {
        using Stripes<KeyFeed<T, DistinctCounter>>.Stripe stripe = _stripes.Enter();
        stripe.State.Add(key);
    }

    /// <summary>Adds what an ordinary sketch has seen, such as one that was stored before a restart.</summary>
    /// <param name="other">The sketch to merge into this one. It is not changed.</param>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// The seeds or key encodings differ, or the other sketch is less accurate. This sketch is unchanged.
    /// </exception>
    public void Merge(DistinctSketch<T> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        _hasher.RequireSame(other.Feed.Hasher);
        DistinctCounter theirs = other.Feed.Settled;

        // A merge keeps the lower of two accuracies. That would make this object less accurate for good, even after a reset.
        if (DistinctPlan.Coarser(_plan, theirs.Plan) != _plan)
        {
            throw Mismatch.Of(
                $"a sketch at {_plan.Accuracy}",
                $"a coarser one at {theirs.Plan.Accuracy}",
                "Build both with the same epsilon and delta.");
        }

        using Stripes<KeyFeed<T, DistinctCounter>>.Stripe stripe = _stripes.Enter();
        stripe.State.Sketch.Merge(theirs);
    }

    /// <summary>Copies the state into an ordinary sketch, to merge or store.</summary>
    /// <returns>A sketch with every key whose <see cref="Add"/> returned before this call began.</returns>
    public DistinctSketch<T> Snapshot() => Collect(reset: false);

    /// <summary>Takes a snapshot and empties this sketch, for example at the end of each day.</summary>
    /// <returns>A sketch of the keys since the last reset. A key that is added during the call is in this snapshot or the next.</returns>
    public DistinctSketch<T> SnapshotAndReset() => Collect(reset: true);

    byte[] IJsonSketch.ToBytes() => Snapshot().ToBytes();

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes, options: null);

    internal static ConcurrentDistinctSketch<T> FromBytes(byte[] bytes, SketchOptions<T>? options)
    {
        DistinctSketch<T> stored = DistinctSketch<T>.FromBytes(bytes, options);
        var sketch = new ConcurrentDistinctSketch<T>(stored.Feed.Sketch.Plan, stored.Feed.Hasher);
        sketch.Merge(stored);
        return sketch;
    }

    private DistinctSketch<T> Collect(bool reset)
    {
        DistinctCounter total = _plan.Create();
        _stripes.ForEach((_, feed) =>
        {
            total.Merge(feed.Sketch);
            if (reset)
            {
                feed.Sketch.Clear();
            }
        });
        return new(total, _hasher);
    }
}
