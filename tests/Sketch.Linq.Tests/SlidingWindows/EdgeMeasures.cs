using System.Globalization;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sketches.F2;
using Sketch.Linq.Sketches.NetDistinct;
using Sketch.Linq.Sketches.Set;
using Sketch.Linq.Tests.Measures;
using static Sketch.Linq.Tests.Measures.RandomMeasure;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>Each slider on its own with awkward items, and the number of keys at which it changes its form.</summary>
internal static class EdgeMeasures
{
    private static readonly decimal[] Amounts =
        [1m, -1.0m, 0.000m, 2.50m, -0.125m, 1e-28m, 1e25m, -1e25m, 1234567890123456789012.345678m, -7.9228162514264337593543950335m];

    private static readonly double[] Values = [0.0, -0.0, double.Epsilon, -1e-300, 1e300, double.MinValue, double.MaxValue, 0.5, 1, -1];

    public static Dictionary<string, (RandomMeasure Measure, int Limit)> All { get; } = new (RandomMeasure Measure, int Limit)[]
    {
        (Of("distinct", w => w.EstimateDistinct(i => i.Key, 0.2)), DistinctLimit(0.2)),
        (Of("fine distinct", w => w.ToDistinctSketch(i => i.Key, 0.04), Hex), DistinctLimit(0.04)),
        (Of("distinct hashes", w => w.ToDistinctSketch(Hash, 0.2, options: new() { Keys = KeyEncoder.Prehashed }), Hex), 32),
        (Of("rare hashes", w => w.ToDistinctSketch(Rare, 0.2, options: new() { Keys = KeyEncoder.Prehashed }), Hex), 32),
        (Of("f2", w => w.ToF2Sketch(i => i.Key, 0.4), Hex), F2Limit(0.4)),
        (Of("f2 that cancels", w => w.ToF2Sketch(i => i.Key, Cancelling, 0.7), Hex), F2Limit(0.7)),
        (Of("huge f2", w => w.EstimateF2(i => i.Key, i => Cancelling(i) << (i.Id % 97 == 0 ? 50 : 0), 0.7)), F2Limit(0.7)),
        (Of("f2 of hashes", w => w.ToF2Sketch(Hash, Cancelling, 0.7, options: new() { Keys = KeyEncoder.Prehashed }), Hex), F2Limit(0.7)),
        (Of("frequencies", w => w.EstimateFrequencies(i => i.Key % 999, 0.7), all => Text(all[1]) + Text(all[40])), F2Limit(0.7)),
        (Of("net", w => w.EstimateNetDistinct(i => i.Key, Cancelling, 0.5)), NetDistinctPlan.For(new(0.5, 0.01)).ExactLimit),
        (Of("net hashes", w => w.EstimateNetDistinct(Hash, Cancelling, 0.5, options: new() { Keys = KeyEncoder.Prehashed })), 64),
        (Of("profile", w => w.EstimateProfile(i => i.Key, 0.7)), F2Limit(0.7)),
        (Of("set", w => w.ToSetSketch(i => i.Key, 0.7), Hex), SetLimit(0.7)),
        (Of("large set", w => w.ToSetSketch(i => i.Key, 0.15), Hex), SetLimit(0.15)),
        (Of("set of hashes", w => w.ToSetSketch(Hash, 0.7, options: new() { Keys = KeyEncoder.Prehashed }), Hex), SetLimit(0.7)),
        (TopGroups("one pair", samples: 1), 4),
        (TopGroups("top groups", samples: 30), 30),
        (TopGroups("many pairs", samples: 256), 256),
        (Sample("one key", i => i.Key, samples: 1), 4),
        (Sample("key sample", i => i.Key, samples: 20), 20),
        (Sample("many keys", i => i.Key, samples: 256), 256),
        (Sample("sample of hashes", Hash, samples: 3, new() { Keys = KeyEncoder.Prehashed }), 4),
        (Of("decimals", w => w.Sum(Amount).Zip(w.Average(Amount), (sum, mean) => Invariant(sum) + Invariant(mean))), 8),
        (Of("longs", w => w.Average(i => i.Weight < 3 ? long.MinValue : long.MaxValue).Zip(w.Sum(i => Cancelling(i) << 50))), 8),
        (Quantiles("few values", i => i.Key - 20), 16),
        (Quantiles("drifting values", i => i.Weight == 0 && i.Id % 5 == 0 ? 0.5 : Math.Round(Math.Pow(1.01, i.Id % 9000))), 256),
        (Quantiles("odd values", i => Values[i.Key % (i.Id % 400 < 200 ? 2 : Values.Length)]), 16),
    }.ToDictionary(entry => entry.Measure.Name);

    private static int DistinctLimit(double epsilon) => DistinctPlan.For(new(epsilon, 0.01)).ExactLimit;

    private static int F2Limit(double epsilon) => F2Plan.For(new(epsilon, 0.01)).ExactLimit;

    private static int SetLimit(double epsilon) => SetPlan.For(new(epsilon, 0.01)).Capacity;

    // The ends of the range come up in every run of keys. A few more hashes are small, which gives them the largest register values.
    private static ulong Hash(Item item) => (item.Key % 16) switch
    {
        0 => 0,
        1 => ulong.MaxValue,
        2 => ulong.MaxValue - 1,
        3 => 1,
        4 => (ulong)item.Key << (item.Key % 53),
        _ => (ulong)item.Key * 0x9E3779B97F4A7C15,
    };

    // Now and then a hash has many leading zeros. When it leaves, its register falls back to values that it had hidden.
    private static ulong Rare(Item item) => ((ulong)item.Key * 0x9E3779B97F4A7C15) >> (item.Id % 41 == 0 ? item.Id % 64 : 0);

    private static long Cancelling(Item item) => (item.Weight % 3) - 1;

    // Most amounts are plain, so that a window's scale falls again when the odd one leaves.
    private static decimal Amount(Item item) => item.Weight == 0 ? Amounts[item.Id % Amounts.Length] : item.Weight - 3;

    private static string Invariant(decimal? value) => string.Create(CultureInfo.InvariantCulture, $"{value} ");

    private static RandomMeasure TopGroups(string name, int samples) => Of(
        name,
        w => w.EstimateTopGroups(i => i.Key % 3 == 0 ? i.Key / 64 : i.Key % 101, i => i.Key, count: 3, samples),
        top => string.Join(',', top.Select(group => $"{group.Key} {Text(group.Estimate)}")));

    private static RandomMeasure Sample<TKey>(string name, Func<Item, TKey> key, int samples, SketchOptions<TKey>? options = null) => Of(
        name,
        w => w.ToKeySample(key, one => one.Sum(i => i.Id), samples, options: options),
        sample => $"{string.Join(',', sample.Keys)} at {sample.Rate:R}");

    private static RandomMeasure Quantiles(string name, Func<Item, double> value) =>
        Of(name, w => w.EstimateQuantiles(value, [0, 0.3, 0.5, 0.99, 1], 0.05), all => string.Join(',', all.Select(Text)));
}
