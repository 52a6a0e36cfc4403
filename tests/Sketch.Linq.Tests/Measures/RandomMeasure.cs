using System.Globalization;
using CsCheck;
using Sketch.Linq.Keys;

namespace Sketch.Linq.Tests.Measures;

internal readonly record struct Item(int Id, int Key, int Weight, DateTimeOffset Time)
{
    public const int Negative = -1, Huge = -2, Throwing = -3;

    /// <summary>The weight, unless that is one of the faults above.</summary>
    public long Heft => Weight switch
    {
        Huge => long.MaxValue,
        Throwing => throw new FormatException(),
        _ => Weight,
    };
}

/// <summary>A nested measure drawn at random, whose result is text, beside the text that the final operators give.</summary>
/// <param name="Name">Shows it when a case fails.</param>
/// <param name="Build">Builds the measure.</param>
/// <param name="Expect">Works the result out with one final operator at a time, and LINQ for the nesting.</param>
internal sealed record RandomMeasure(string Name, Func<MeasureBuilder<Item>, Measure<Item, string>> Build, Func<Item[], string> Expect)
{
    private static readonly StateFormat<SortedSet<int>> KeySet =
        new("keys", keys => [.. keys.Select(key => (byte)key)], bytes => [.. bytes.Select(key => (int)key)]);

    // The accuracies are coarse, so that windows and single steps fall on both sides of the switch from exact counting.
    private static readonly RandomMeasure[] Mergeable =
    [
        Leaf("count", w => w.Count(), items => items.LongLength),
        Leaf("distinct", w => w.EstimateDistinct(i => i.Key, 0.2), items => items.EstimateDistinct(i => i.Key, 0.2)),
        Leaf("few", w => w.EstimateDistinct(i => i.Key % 3), items => items.EstimateDistinct(i => i.Key % 3)),
        Leaf("text", w => w.EstimateDistinct(i => $"{i.Id}", 0.1), items => items.EstimateDistinct(i => $"{i.Id}", 0.1)),
        Leaf("f2", w => w.EstimateF2(i => i.Key, 0.7), items => items.EstimateF2(i => i.Key, 0.7)),
        Leaf(
            "signed",
            w => w.EstimateF2(i => i.Key, i => i.Heft - 3, 0.7),
            items => items.EstimateF2(i => i.Key, i => i.Heft - 3, 0.7)),
        Leaf("profile", w => w.EstimateProfile(i => i.Key, 0.6), items => items.EstimateProfile(i => i.Key, 0.6)),
        Leaf("approx", w => w.ApproxCount(i => i.Heft > 1), items => items.ApproxCount(i => i.Heft > 1)),
        Leaf(
            "net",
            w => w.EstimateNetDistinct(i => i.Key, i => i.Heft - 3, 0.5),
            items => items.EstimateNetDistinct(i => i.Key, i => i.Heft - 3, 0.5)),
        Leaf("kept", w => w.ToDistinctSketch(i => i.Key, 0.2), items => items.ToDistinctSketch(i => i.Key, 0.2), Hex),
        Leaf("kept f2", w => w.ToF2Sketch(i => i.Key, 0.7), items => items.ToF2Sketch(i => i.Key, 0.7), Hex),
        Leaf("set", w => w.ToSetSketch(i => i.Key, 0.5), items => items.ToSetSketch(i => i.Key, 0.5), Hex),
        Leaf(
            "all top keys",
            w => w.EstimateTopKeys(i => i.Key % 20, i => i.Heft, 20),
            items => items.EstimateTopKeys(i => i.Key % 20, i => i.Heft, 20),
            top => string.Join(',', top.OrderBy(entry => entry.Key))),
        Leaf(
            "top groups",
            w => w.EstimateTopGroups(i => i.Key % 7 == 0 ? null : $"{i.Key % 30}", i => i.Heft, 5, samples: 40),
            items => items.EstimateTopGroups(i => i.Key % 7 == 0 ? null : $"{i.Key % 30}", i => i.Heft, 5, samples: 40),
            top => string.Join(',', top)),
        Leaf(
            "frequencies",
            w => w.EstimateFrequencies(i => i.Key, i => i.Heft - 3, 0.7),
            items => items.EstimateFrequencies(i => i.Key, i => i.Heft - 3, 0.7),
            counts => string.Join(',', Enumerable.Range(0, 9).Select(key => Text(counts[key])))),
        Leaf("sum", w => w.Sum(i => i.Heft), items => (long)items.Sum(i => (decimal)i.Heft)),
        Leaf("money", w => w.Sum(i => i.Heft / 4m), items => items.Sum(i => i.Heft / 4m)),
        Leaf("halves", w => w.Sum(i => i.Key / 2.0), items => items.Sum(i => i.Key / 2.0)),
        Leaf("mean", w => w.Average(i => i.Heft * 0.1m), items => items.Average(i => (decimal?)i.Heft * 0.1m)),
        Leaf("min", w => w.Min(i => (i.Heft, i.Time)), items => items.Min(i => ((long, DateTimeOffset)?)(i.Heft, i.Time))),
        Leaf("max", w => w.Max(i => i.Key), items => items.Max(i => (int?)i.Key)),
        Leaf("median", w => w.EstimateQuantile(Spread, 0.5), items => items.EstimateQuantile(Spread, 0.5)),
        Leaf(
            "own",
            w => w.Aggregate(() => [], (keys, i) => With(keys, [i.Key % 40]), With, keys => keys, KeySet),
            items => new SortedSet<int>(items.Select(i => i.Key % 40)),
            keys => string.Join(',', keys)),
    ];

    // Their bits depend on the order of the merges, so only another run of the same query can say what they should be.
    private static readonly RandomMeasure[] OrderDependent =
    [
        new("morris", w => w.ApproxCount(0.9, 0.5, new() { Seed = 5 }).Select(Text), _ => ""),
        new("kept morris", w => w.ToMorrisCounter(0.9, 0.5, new() { Seed = 5 }).Select(Hex), _ => ""),
        new(
            "top",
            w => w.EstimateTopKeys(i => (i.Key, $"{i.Weight}"), i => i.Heft, 3, 0.3).Select(top => string.Join(',', top)),
            _ => ""),
    ];

    public static Gen<RandomMeasure> WithOracle { get; } = Nested(Mergeable, depth: 3);

    public static Gen<RandomMeasure> Any { get; } = Nested([.. Mergeable, .. OrderDependent, .. OrderDependent], depth: 3);

    /// <summary>Items whose times wander forward by seconds, with a rare gap.</summary>
    public static Gen<Item[]> Items { get; } =
        Gen.Select(Gen.Int[0, 300], Gen.Int[0, 9], Gen.Frequency((200, Gen.Int[-2, 3]), (1, Gen.Int[50, 400])))
            .Array[0, 700].Select(draws =>
            {
                DateTimeOffset time = DateTimeOffset.UnixEpoch.AddSeconds(-50);
                return draws.Select((draw, id) => new Item(id, draw.Item1, draw.Item2, time = time.AddSeconds(draw.Item3))).ToArray();
            });

    /// <summary>Whether one part may take an item that another then refuses.</summary>
    public bool HasZip => Name.Contains(" and ", StringComparison.Ordinal);

    public override string ToString() => Name;

    private static Gen<RandomMeasure> Nested(RandomMeasure[] leaves, int depth)
    {
        if (depth == 0)
        {
            return Gen.OneOfConst(leaves);
        }

        Gen<RandomMeasure> inner = Nested(leaves, depth - 1);
        return Gen.OneOf(
            Gen.OneOfConst(leaves),
            Gen.Select(inner, inner, Zip),
            Gen.OneOf(inner.Array[1, 3].Select(ZipAll), inner.Select(Mirrored), inner.Select(Repeated), inner.Select(Summarized)),
            Gen.Select(inner, Gen.Guid, (measure, name) => measure with { Build = w => measure.Build(w).Named($"{name}") }),
            Gen.Select(inner, Gen.Int[2, 4], Where),
            Gen.Select(inner, Gen.Int[2, 5], PerKey),
            Gen.Select(inner, Gen.Int[1, 4], Sampled));
    }

    private static RandomMeasure Zip(RandomMeasure a, RandomMeasure b) =>
        new($"({a} and {b})", w => a.Build(w).Zip(b.Build(w)).Select(pair => $"{pair}"), items => $"{(a.Expect(items), b.Expect(items))}");

    private static RandomMeasure ZipAll(RandomMeasure[] all) => new(
        $"[{string.Join(" and ", all.AsEnumerable())}]",
        w => new MeasureBuilder<Item>().Zip(all.Select(one => one.Build(w))).Select(list => string.Join('|', list)),
        items => string.Join('|', all.Select(one => one.Expect(items))));

    private static RandomMeasure Mirrored(RandomMeasure inner) =>
        new($"{inner} of mirrored keys", w => w.Select(Mirror, inner.Build), items => inner.Expect([.. items.Select(Mirror)]));

    private static RandomMeasure Repeated(RandomMeasure inner)
    {
        return new(
            $"{inner} of none, one and two", w => w.SelectMany(Parts, inner.Build), items => inner.Expect([.. items.SelectMany(Parts)]));

        static IEnumerable<Item> Parts(Item item) => new[] { item, Mirror(item) }.Take(item.Id % 3);
    }

    private static RandomMeasure Summarized(RandomMeasure inner) =>
        inner with { Name = $"{inner} as a summary", Build = w => inner.Build(w).ToSummary().Select(summary => summary.Value) };

    private static Item Mirror(Item item) => item with { Key = 300 - item.Key };

    private static double Spread(Item item) => (item.Key - 100) * 1.5 * item.Heft;

    private static SortedSet<int> With(SortedSet<int> keys, SortedSet<int> more)
    {
        keys.UnionWith(more);
        return keys;
    }

    private static RandomMeasure Where(RandomMeasure inner, int n) =>
        new(
            $"{inner} unless {n} divides",
            w => inner.Build(w.Where(i => i.Id % n != 0)),
            items => inner.Expect([.. items.Where(i => i.Id % n != 0)]));

    // Groups come and go over time, and one is null.
    private static RandomMeasure PerKey(RandomMeasure inner, int n)
    {
        return new(
            $"{inner} in {n} groups",
            w => w.PerKey(GroupOf, inner.Build).Select(groups => Join(groups.Select(group => (group.Key, group.Value)))),
            items => Join(items.GroupBy(GroupOf).Select(group => (group.Key, inner.Expect([.. group])))));

        int? GroupOf(Item item) => item.Key % n == 0 ? null : (item.Key % n) + (item.Id / 150);

        static string Join(IEnumerable<(int? Key, string Value)> groups) => $"[{string.Join("; ", groups.OrderBy(group => group.Key))}]";
    }

    // The keys with the least hashes, each with all of its items.
    private static RandomMeasure Sampled(RandomMeasure inner, int n)
    {
        KeyHasher<int> hasher = SketchOptions<int>.HasherOf(null);
        return new(
            $"{inner} of {n} sampled keys",
            w => w.ToKeySample(KeyOf, inner.Build, n).Select(sample => $"[{string.Join("; ", sample.Keys)}] at {sample.Rate:R}"),
            items =>
            {
                IGrouping<int, Item>[] keys = [.. items.GroupBy(KeyOf).OrderBy(key => hasher.Hash(key.Key))];
                double rate = keys.Length > n ? Math.ScaleB(hasher.Hash(keys[n].Key), -64) : 1;
                var sample = keys.Take(n).Select(key => KeyValuePair.Create(key.Key, inner.Expect([.. key])));
                return $"[{string.Join("; ", sample)}] at {rate:R}";
            });

        static int KeyOf(Item item) => (item.Key % 4) + (item.Id / 100);
    }

    /// <summary>A measure that is held to its own result in one final pass.</summary>
    public static RandomMeasure Of<T>(string name, Func<MeasureBuilder<Item>, Measure<Item, T>> build, Func<T, string>? text = null)
    {
        Measure<Item, T> measure = build(new());
        return Leaf(name, build, items => items.Measure(_ => measure), text);
    }

    private static RandomMeasure Leaf<T>(
        string name, Func<MeasureBuilder<Item>, Measure<Item, T>> build, Func<Item[], T> final, Func<T, string>? text = null) =>
        new(name, w => build(w).Select(text ?? Text), items => (text ?? Text)(final(items)));

    public static string Text<T>(T value) => value switch
    {
        Estimate estimate =>
            string.Create(CultureInfo.InvariantCulture, $"{estimate.Value:R} {estimate.LowerBound:R} {estimate.UpperBound:R}"),
        StreamProfile(var count, var distinct, var f2) => $"{Text(count)} {Text(distinct)} {Text(f2)}",
        _ => $"{value}",
    };

    public static string Hex<T>(T sketch)
        where T : class, IMergeableSketch<T> => Convert.ToHexString(System.IO.Hashing.XxHash3.Hash(sketch.ToBytes()));
}
