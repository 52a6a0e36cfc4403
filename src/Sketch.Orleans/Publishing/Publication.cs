using Sketch.Linq;
using Sketch.Linq.Accumulators;
using Sketch.Linq.Keys;
using Sketch.Linq.Measures;
using Sketch.Linq.Sketches;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sketches.F2;
using Sketch.Linq.Storage;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>An item, with whatever was worked out from it before a backlog was locked.</summary>
internal readonly record struct Entry<TSource>(TSource Item, ulong Hash = 0, long Weight = 1);

/// <summary>What to publish. It is immutable and its arguments are already checked.</summary>
/// <param name="EntryOf">Is called outside a backlog's lock. Gives null if the item doesn't count.</param>
/// <param name="Create">Makes an accumulator whose result is its stored bytes, or null for a count.</param>
/// <param name="MaxBytes">The memory that one can take, or that each of its groups can.</param>
internal sealed record Publication<TSource>(
    Func<TSource, Entry<TSource>?> EntryOf, Func<Scope, Accumulator<Entry<TSource>, byte[]?>> Create, long MaxBytes)
{
    /// <summary>Whether a batch that is stored twice gives the same estimate.</summary>
    public bool IsIdempotent { get; init; }

    /// <summary>The measure, if the name holds summaries.</summary>
    public SummaryKind? Kind { get; init; }

    /// <summary>The memory that an item is taken to add, until <see cref="MaxBytes"/> is reached.</summary>
    public int BytesPerItem { get; init; } = Budget.BytesPerKey;

    /// <summary>The most groups that an accumulator may hold.</summary>
    public int MaxGroups { get; init; }
}

/// <summary>Turns an operator's arguments into what it publishes, and refuses bad ones.</summary>
internal static class Publication
{
    public static Publication<TSource> Distinct<TSource, TKey>(
        Func<TSource, TKey> keySelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        var plan = DistinctPlan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return OfSketch<TSource, DistinctCounter>(
            item => new(item, hasher.Hash(keySelector(item))), plan, static (sketch, entry) => sketch.Add(entry.Hash),
            sketch => new DistinctSketch<TKey>(sketch, hasher).ToBytes()) with
        {
            IsIdempotent = true,
        };
    }

    public static Publication<TSource> F2<TSource, TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long> weightSelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(weightSelector);
        var plan = F2Plan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return OfSketch<TSource, F2Counter>(
            item => new(item, hasher.Hash(keySelector(item)), weightSelector(item)), plan,
            static (sketch, entry) => sketch.Add(entry.Hash, entry.Weight), sketch => new F2Sketch<TKey>(sketch, hasher).ToBytes());
    }

    public static Publication<TSource> Count<TSource>(Func<TSource, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        Measure<Entry<TSource>, byte[]?> nothing = new MeasureBuilder<Entry<TSource>>().Count().Select<byte[]?>(static _ => null);
        return new(item => predicate(item) ? new(item) : null, nothing.Create, sizeof(long));
    }

    public static Publication<TSource> Of<TSource, TValue>(Measure<TSource, TValue> measure)
    {
        var kind = new SummaryKind<TSource, TValue>(measure);
        Outline outline = measure.Outline();
        int parts = CountParts(outline);

        // A sketch that takes blocks has scratch memory of its own size. Parts that are side by side each have their own groups.
        return new(static item => new(item), Create, (2 * measure.Traits.MaxBytes) + (parts * Budget.BytesPerPart))
        {
            Kind = kind,
            BytesPerItem = parts * Budget.BytesPerPart,
            MaxGroups = int.CreateSaturating((long)measure.Traits.MaxGroups * outline.Parts.Length),
        };

        // With coins of its own, so that the Morris counts of different batches don't err together.
        Accumulator<Entry<TSource>, byte[]?> Create(Scope scope)
        {
            var state = new Summarizing<TSource, TValue>(measure, measure.Create(scope));
            state.Reset((ulong)Random.Shared.NextInt64());
            return state;
        }

        static int CountParts(Outline? outline) => outline?.Parts.Sum(part => 1 + CountParts(part.Inner)) ?? 0;
    }

    // One hash at a time, as the scratch memory of blocks would double what a backlog holds.
    private static Publication<TSource> OfSketch<TSource, TSketch>(
        Func<TSource, Entry<TSource>?> entryOf, ISketchPlan<TSketch> plan, Action<TSketch, Entry<TSource>> add, Func<TSketch, byte[]> store)
        where TSketch : class, ISketch<TSketch>
    {
        var measure = new ItemMeasure<Entry<TSource>, TSketch, byte[]?>("a published sketch", plan, Add, store);
        return new(entryOf, measure.Create, plan.MaxBytes);

        bool Add(TSketch sketch, Entry<TSource> entry)
        {
            add(sketch, entry);
            return true;
        }
    }

    private sealed class Summarizing<TSource, TValue>(Measure<TSource, TValue> measure, Accumulator<TSource, TValue> inner)
        : Accumulator<Entry<TSource>, byte[]?>
    {
        private readonly Accumulator<TSource, TValue> _inner = inner;

        public override void Add(Entry<TSource> item) => _inner.Add(item.Item);

        public override byte[] Read() => measure.SummaryHeader.Write(_inner);

        public override void Reset(ulong randomSeed) => _inner.Reset(randomSeed);

        public override void Merge(Accumulator<Entry<TSource>, byte[]?> other) => _inner.Merge(((Summarizing<TSource, TValue>)other)._inner);

        public override void ListParts(List<IPart> parts) => _inner.ListParts(parts);
    }
}
