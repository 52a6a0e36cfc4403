namespace Sketch.Linq.Clustering;

/// <summary>
/// What Sketch.Orleans publishes: how items become batches, and how much memory those take. It is immutable, and its static methods
/// check the arguments of the public operators.
/// </summary>
/// <param name="EntryOf">Runs the user's selectors, so call it outside any lock. It gives null for an item that doesn't count.</param>
/// <param name="NewBatch">Starts an empty batch.</param>
/// <param name="MaxBytes">The memory that a batch can take, or that each of its groups can.</param>
internal sealed record Publication<TSource>(Func<TSource, Entry<TSource>?> EntryOf, Func<ItemBatch<TSource>> NewBatch, long MaxBytes)
{
    // A hash and its weight, in a table that has just doubled and is a quarter full.
    private const int BytesPerKey = 64;

    // A small group, or a sampled key, with its state.
    private const int BytesPerPart = 256;

    /// <summary>Whether a batch that is stored twice gives the same estimate.</summary>
    public bool IsIdempotent { get; init; }

    /// <summary>The measure if batches are summaries, or null if they are plain sketches or counts.</summary>
    public SummaryKind? Kind { get; init; }

    /// <summary>The memory that an item is assumed to add, until <see cref="MaxBytes"/> is reached.</summary>
    public int BytesPerItem { get; init; } = BytesPerKey;

    public static Publication<TSource> Distinct<TKey>(
        Func<TSource, TKey> keySelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        var plan = DistinctPlan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return OfSketch<DistinctCounter>(
            item => new(item, hasher.Hash(keySelector(item))), plan, static (sketch, entry) => sketch.Add(entry.Hash),
            sketch => new DistinctSketch<TKey>(sketch, hasher).ToBytes()) with
        {
            IsIdempotent = true,
        };
    }

    public static Publication<TSource> F2<TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long> weightSelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(weightSelector);
        var plan = F2Plan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return OfSketch<F2Counter>(
            item => new(item, hasher.Hash(keySelector(item)), weightSelector(item)), plan,
            static (sketch, entry) => sketch.Add(entry.Hash, entry.Weight), sketch => new F2Sketch<TKey>(sketch, hasher).ToBytes());
    }

    public static Publication<TSource> Count(Func<TSource, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        Measure<Entry<TSource>, byte[]?> nothing = new MeasureBuilder<Entry<TSource>>().Count().Select<byte[]?>(static _ => null);
        return new(item => predicate(item) ? new(item) : null, () => new(nothing.Create(), groups: null), sizeof(long));
    }

    public static Publication<TSource> Of<TValue>(Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> build)
    {
        Measure<TSource, TValue> measure = MeasureBuilder<TSource>.Build(build);
        var kind = SummaryKind.Of(measure);
        Outline outline = measure.Outline();
        int bytesPerItem = CountParts(outline) * BytesPerPart;

        // A batch counts the groups of all zipped parts together, and each of those parts may reach its own limit.
        int maxGroups = int.CreateSaturating((long)measure.Traits.MaxGroups * outline.Parts.Length);

        // The size is doubled because a sketch that takes blocks of hashes has scratch memory as large as itself.
        return new(static item => new(item), NewBatch, (2 * measure.Traits.MaxBytes) + bytesPerItem)
        {
            Kind = kind,
            BytesPerItem = bytesPerItem,
        };

        // Each batch gets its own random seed. Morris counts that shared one would all be off in the same direction.
        ItemBatch<TSource> NewBatch()
        {
            GroupLimit? groups = maxGroups == 0 ? null : new(maxGroups);
            var state = new Summarizing<TValue>(measure, measure.Create(new(Groups: groups)));
            state.Reset((ulong)Random.Shared.NextInt64());
            return new(state, groups);
        }

        static int CountParts(Outline? outline) => outline?.Parts.Sum(part => 1 + CountParts(part.Inner)) ?? 0;
    }

    // These sketches take one hash at a time, because the scratch memory for blocks of hashes would double the size of every batch.
    private static Publication<TSource> OfSketch<TSketch>(
        Func<TSource, Entry<TSource>?> entryOf, ISketchPlan<TSketch> plan, Action<TSketch, Entry<TSource>> add, Func<TSketch, byte[]> store)
        where TSketch : class, ISketch<TSketch>
    {
        var measure = new ItemMeasure<Entry<TSource>, TSketch, byte[]?>("a published sketch", plan, Add, store);
        return new(entryOf, () => new(measure.Create(), groups: null), plan.MaxBytes);

        bool Add(TSketch sketch, Entry<TSource> entry)
        {
            add(sketch, entry);
            return true;
        }
    }

    /// <summary>Feeds the items of entries to a measure, and gives the measure's stored summary as its result.</summary>
    private sealed class Summarizing<TValue>(Measure<TSource, TValue> measure, Accumulator<TSource, TValue> inner)
        : Accumulator<Entry<TSource>, byte[]?>
    {
        private readonly Accumulator<TSource, TValue> _inner = inner;

        public override void Add(Entry<TSource> item) => _inner.Add(item.Item);

        public override byte[] Read() => measure.SummaryHeader.Write(_inner);

        public override void Reset(ulong randomSeed) => _inner.Reset(randomSeed);

        public override void Merge(Accumulator<Entry<TSource>, byte[]?> other) => _inner.Merge(((Summarizing<TValue>)other)._inner);

        public override void ListParts(List<IPart> parts) => _inner.ListParts(parts);
    }
}
