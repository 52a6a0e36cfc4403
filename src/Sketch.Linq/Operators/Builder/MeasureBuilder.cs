namespace Sketch.Linq;

/// <summary>
/// Builds measures, which describe what to compute from a stream of items. Its methods match operators such as <c>EstimateDistinct</c>, but
/// return a measure that can be combined with others and computed in the same pass.
/// </summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <remarks>A builder is immutable. <c>Measure(w => ...)</c> passes one to its callback, or you can create your own.</remarks>
/// <example>
/// <code>hits.Measure(w => w.PerKey(h => h.Path, page => page.Where(h => h.Failed).EstimateDistinct(h => h.UserId)))</code>
/// </example>
public sealed partial class MeasureBuilder<TSource>
{
    private readonly Func<TSource, bool>? _filter;

    /// <summary>Creates a builder whose measures take every item.</summary>
    public MeasureBuilder()
    {
    }

    private MeasureBuilder(Func<TSource, bool> filter) => _filter = filter;

    internal static MeasureBuilder<TSource> All { get; } = new();

    private static Func<TSource, TSource> Itself => Itself<TSource>.Selector;

    /// <summary>Filters the items for every measure that is built from the returned builder.</summary>
    /// <param name="predicate">Says whether an item counts. It runs once per item for each measure that is built on it.</param>
    /// <returns>A new builder with the filter. This builder is unchanged.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="predicate"/> is null.</exception>
    public MeasureBuilder<TSource> Where(Func<TSource, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new(_filter is { } earlier ? item => earlier(item) && predicate(item) : predicate);
    }

    /// <summary>Runs the user's callback to get its measure, and checks that neither is null.</summary>
    internal static Measure<TSource, TValue> Build<TValue>(Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return measure(All)
            ?? throw new ArgumentException("The callback returned null. Return a measure, such as w.Count().", nameof(measure));
    }

    /// <summary>Applies the predicates of any <see cref="Where"/> calls that led to this builder.</summary>
    private Measure<TSource, TValue> Filtered<TValue>(Measure<TSource, TValue> measure) =>
        _filter is null ? measure : new WhereMeasure<TSource, TValue>(_filter, measure);

    /// <summary>Makes a measure that hashes each item's key into a sketch. If the sketch merges, it may run on several threads.</summary>
    private Measure<TSource, TValue> Keyed<TKey, TSketch, TValue>(
        string name,
        Func<TSource, TKey> keySelector,
        KeyHasher<TKey> hasher,
        SketchOptions<TKey>? options,
        ISketchPlan<TSketch> plan,
        Func<TSketch, TValue> read,
        SketchCodec<TSketch>? codec = null)
        where TSketch : HashSink, ISketch<TSketch> =>
        Filtered(new KeyMeasure<TSource, TKey, TSketch, TValue>(name, keySelector, hasher, plan, read, codec)
        {
            Parallelism = new(plan.MergeRefusal is null ? SketchOptions<TKey>.ParallelismOf(options) : 1),
        });

    /// <summary>Like <c>Keyed</c>, but each item adds a signed weight to its key. With no weight selector, each adds 1.</summary>
    private Measure<TSource, TValue> Weighted<TKey, TSketch, TValue>(
        string name,
        Func<TSource, TKey> keySelector,
        Func<TSource, long>? weightSelector,
        KeyHasher<TKey> hasher,
        SketchOptions<TKey>? options,
        ISketchPlan<TSketch> plan,
        Func<TSketch, TValue> read,
        SketchCodec<TSketch>? codec = null)
        where TSketch : HashSink, IBudgeted, ISketch<TSketch> =>
        weightSelector is null ? Keyed(name, keySelector, hasher, options, plan, read, codec) :
        Filtered(new WeightedMeasure<TSource, TKey, TSketch, TValue>(name, keySelector, weightSelector, hasher, plan, read, codec)
        {
            Parallelism = new(SketchOptions<TKey>.ParallelismOf(options)),
        });

    // The private methods take a null weight selector to mean "no weights", so a user's null must be refused before it gets there.
    private static Func<TSource, long> Required(Func<TSource, long> weightSelector) =>
        weightSelector ?? throw new ArgumentNullException(nameof(weightSelector));

    private static Estimate Read<TSketch>(TSketch sketch)
        where TSketch : IEstimating<TSketch> => sketch.Read();

    private static ArgumentOutOfRangeException Unknown<TAlgorithm>(TAlgorithm algorithm, string parameter)
        where TAlgorithm : struct, Enum =>
        new(parameter, algorithm, $"Algorithm must be one of {string.Join(", ", Enum.GetNames<TAlgorithm>())}.");
}
