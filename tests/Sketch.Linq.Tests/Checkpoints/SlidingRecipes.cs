using System.Globalization;
using System.IO.Hashing;
using Sketch.Linq.Tests.Measures;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>
/// A sliding query for every measure that can be stored. Each sketch is there twice: with so few keys that it counts exactly, and with
/// so many that it estimates. The fixtures were written from these items and measures, so add to them, but never change one.
/// </summary>
internal static class SlidingRecipes
{
    private const int ItemsPerStep = 120;

    /// <summary>Four steps have closed. Release 1.2 keeps each on its own, and its stack of older steps is empty.</summary>
    public const int BeforeTurnOver = (5 * ItemsPerStep) + 30;

    /// <summary>A fifth has closed, and the first has left. Release 1.2 has merged each of the other three with those after it.</summary>
    public const int AfterTurnOver = BeforeTurnOver + ItemsPerStep;

    private static readonly DateTimeOffset Start = new(2024, 3, 29, 0, 0, 0, TimeSpan.Zero);
    private static readonly MeasureBuilder<Item> W = new();

    // The lateness keeps two steps open in each fixture.
    private static readonly TimeWindows Windows =
        TimeWindows.Of(TimeSpan.FromSeconds(4 * ItemsPerStep), TimeSpan.FromSeconds(ItemsPerStep))
            .WithAllowedLateness(TimeSpan.FromSeconds(ItemsPerStep));

    /// <summary>An item a second. The keys drift, so that each step repeats some of the step before and brings new ones.</summary>
    public static Item[] Items { get; } =
        [.. Enumerable.Range(0, 12 * ItemsPerStep).Select(i => new Item(i, (i * i % 211) + (i / 3), i % 7, Start.AddSeconds(i)))];

    /// <summary>The measures whose window has the bits of the final operator.</summary>
    public static Dictionary<string, Measure<Item, string>> InAnyOrder { get; } = new()
    {
        ["count"] = Text(W.Count()),
        ["sums"] = Text(W.Sum(i => i.Key - 150).Zip(W.Sum(i => i.Key / 8m), W.Sum(i => i.Key / 8.0))),
        ["averages"] = Text(W.Average(i => i.Key).Zip(W.Average(i => i.Key / 8m), W.Average(i => i.Key / 8.0))),
        ["extremes"] = Text(W.Min(i => i.Key).Zip(W.Max(i => (i.Weight, -i.Key)))),
        ["aggregate"] = Text(W.Aggregate(
            () => 0, (a, i) => a ^ i.Key, (a, b) => a ^ b, a => a, new("xor", BitConverter.GetBytes, b => BitConverter.ToInt32(b)))),
        ["distinct"] = FewAndMany(key => Text(W.EstimateDistinct(key, 0.3))),
        ["distinct-hashes"] = Text(W.EstimateDistinct(i => i.Key / 4)),
        ["distinct-sketch"] = FewAndMany(key => Bits(W.ToDistinctSketch(key, 0.3))),
        ["f2"] = FewAndMany(key => Text(W.EstimateF2(key, 0.9, 0.3))),
        ["f2-weighted"] = FewAndMany(key => Text(W.EstimateF2(key, i => i.Weight - 3, 0.9, 0.3))),
        ["f2-sketch"] = FewAndMany(key => Bits(W.ToF2Sketch(key, 0.9, 0.3))),
        ["frequencies"] = FewAndMany(key => Text(W.EstimateFrequencies(key, 0.9, 0.3).Select(counts => (counts[3], counts[300])))),
        ["moments"] = Text(W.EstimateMoment(i => i.Weight, 0).Zip(W.EstimateMoment(i => i.Weight, 1), W.EstimateMoment(i => i.Weight, 2))),
        ["profile"] = FewAndMany(key => Text(W.EstimateProfile(key, 0.7, 0.3))),
        ["net-distinct"] = FewAndMany(key => Text(W.EstimateNetDistinct(key, i => i.Weight - 3, 0.9, 0.5))),
        ["quantiles"] = Text(W.Where(i => i.Id % 9 == 0).EstimateQuantile(i => i.Key, 0.5)
            .Zip(W.EstimateQuantiles(i => (i.Key - 250) / 3.0, [0, 0.1, 0.7, 1], 0.2).Select(all => string.Join(',', all)))),
        ["set"] = FewAndMany(key => Bits(W.ToSetSketch(key, 0.7))),
        ["redis"] = FewAndMany(key => Text(W.ToRedisHyperLogLog(key).Select(hll => hll.Estimate))),
        ["datasketches"] = FewAndMany(key => Text(W.ToDataSketchesHll(key, lgK: 4).Select(hll => hll.Estimate))),
        ["postgres"] = FewAndMany(key => Text(W.ToPostgresHll(key, new() { Log2m = 4 }).Select(hll => hll.Estimate))),
        ["top-groups"] = FewAndMany(key => W.EstimateTopGroups(i => $"ü{i.Id % 3}", key, 3, samples: 30).Select(Listed)),
        ["key-sample"] = FewAndMany(key => W.ToKeySample(key, one => one.Count().Zip(one.Min(i => i.Id)), samples: 12)
            .Select(sample => $"{Sorted(sample.Keys)} {sample.EstimateDistinct()}")),
        ["groups"] = W.PerKey(i => i.Weight == 0 ? null : $"{i.Id / 200}", InGroup).Select(Sorted),
        ["named"] = Text(W.Count().Named("hits").Zip(W.PerKey(i => i.Id % 2, g => InGroup(g).Named("ü")).Select(Sorted).Named("halves"))),
        ["wrapped"] = Text(W.SelectMany(i => new[] { i.Key, i.Id }, parts => parts.Where(n => n % 2 == 0).EstimateDistinct(0.3))
            .ToSummary().Select(summary => summary.Value)),
    };

    /// <summary>The measures whose bits depend on the order of the merges. Each gives its estimates, and what they should cover.</summary>
    public static Dictionary<string, Measure<Item, (Estimate Estimate, long Truth)[]>> WithinBounds { get; } = new()
    {
        ["approx-count"] = W.ApproxCount().Zip(
            W.ApproxCount(0.9, 0.001), W.Count(), (exact, coarse, count) => new[] { (exact, count), (coarse, count) }),
        ["morris-counter"] = W.ToMorrisCounter(0.9, 0.001).Zip(W.Count(), (counter, count) => new[] { (counter.Estimate, count) }),
        ["top-keys"] = Heaviest(W.EstimateTopKeys(Skewed, count: 3, epsilon: 0.2), i => 1),
        ["top-keys-weighted"] = Heaviest(W.EstimateTopKeys(Skewed, i => i.Weight, count: 3, epsilon: 0.2), i => i.Weight),
        ["top-keys-sketch"] = Heaviest(W.ToTopKeysSketch(Skewed, 0.01).Select(sketch => sketch.Top(3)), i => 1),
    };

    public static IEnumerable<WindowResult<DateTimeOffset, T>> Run<T>(
        Measure<Item, T> measure, Item[] items, byte[]? from = null, Action<byte[]>? save = null) =>
        items.Rolling(i => i.Time, Windows).Checkpoint(from, c => save?.Invoke(c.Bytes), long.MaxValue).Measure(_ => measure);

    /// <summary>Gives the checkpoint at the end of some items.</summary>
    public static byte[] Saved<T>(Measure<Item, T> measure, Item[] items, byte[]? from = null)
    {
        byte[] saved = [];
        _ = Run(measure, items, from, bytes => saved = bytes).Count();
        return saved;
    }

    public static string PathOf(string name, int stored) => Path.Combine(
        AppContext.BaseDirectory, "Checkpoints", "Fixtures", "Sliding-1.2",
        $"{name}-{(stored == BeforeTurnOver ? "before" : "after")}.bin");

    private static Measure<Item, string> FewAndMany(Func<Func<Item, int>, Measure<Item, string>> measure) =>
        Text(measure(i => (i.Id / 400) + (i.Id % 2)).Zip(measure(i => i.Key)));

    private static Measure<Item, string> InGroup(MeasureBuilder<Item> group) => Text(group.EstimateDistinct(i => i.Key, 0.3)
        .Zip(group.EstimateQuantile(i => i.Key, 0.9, 0.2), group.EstimateF2(i => i.Key, 0.9, 0.3), group.Max(i => i.Key)));

    private static int Skewed(Item item) => item.Id % 3 == 0 ? item.Id / 500 : item.Key % 17;

    private static Measure<Item, (Estimate, long)[]> Heaviest(
        Measure<Item, IReadOnlyList<KeyEstimate<int>>> top, Func<Item, long> weight) =>
        top.Zip(
            W.PerKey(Skewed, key => key.Sum(weight)),
            (keys, sums) => keys.Select(key => (key.Estimate, sums.GetValueOrDefault(key.Key))).ToArray());

    private static string Listed<T>(IReadOnlyList<T> list) => string.Join(',', list);

    private static string Sorted<TKey, TValue>(IReadOnlyDictionary<TKey, TValue> groups) => string.Join(',', groups.OrderBy(g => g.Key));

    private static Measure<Item, string> Bits<T>(Measure<Item, T> measure)
        where T : class, IMergeableSketch<T> => measure.Select(sketch => Convert.ToHexString(XxHash3.Hash(sketch.ToBytes())));

    private static Measure<Item, string> Text<T>(Measure<Item, T> measure) => measure.Select(value => value is Estimate estimate
        ? string.Create(CultureInfo.InvariantCulture, $"{estimate.Value:R} {estimate.LowerBound:R} {estimate.UpperBound:R}")
        : $"{value}");
}
