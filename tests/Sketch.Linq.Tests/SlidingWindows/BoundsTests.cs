using CsCheck;
using Sketch.Linq.Tests.Measures;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>The bits of top keys and Morris counts depend on how the items were split into steps, but their bounds must hold.</summary>
public class BoundsTests
{
    private const int Kept = 10;
    private const int Listed = 4;

    private static readonly MeasureBuilder<Item> W = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Top_keys_cover_the_truth_and_miss_no_heavy_key(bool collides)
    {
        SketchOptions<int>? options = collides
            ? new() { Keys = KeyEncoder.FromComparer(EqualityComparer<int>.Create((a, b) => a == b, key => key % 3)) }
            : null;
        Measure<Item, IReadOnlyList<KeyEstimate<int>>> listed = W.EstimateTopKeys(KeyOf, i => i.Weight, Listed, 1.0 / Kept, options);
        ForEachWindow(listed.Zip(W.ToTopKeysSketch(KeyOf, i => i.Weight, 1.0 / Kept, options)), restarts: !collides, (result, items) =>
        {
            Dictionary<int, long> truth = items.GroupBy(KeyOf).ToDictionary(key => key.Key, key => key.Sum(item => (long)item.Weight));
            ShouldCover(result.First, Listed, truth);
            ShouldCover(result.Second.Top(Kept), Kept, truth);
            Assert.Equal(truth.Values.Sum(), result.Second.TotalWeight);
            if (!collides)
            {
                // The bytes are checked as they load, and the floor that they hold bounds the keys that come later.
                TopKeysSketch<int> loaded = TopKeysSketch<int>.FromBytes(result.Second.ToBytes());
                foreach (int key in truth.Keys.Take(5))
                {
                    loaded.Add(key, 1000);
                    truth[key] += 1000;
                }

                ShouldCover(loaded.Top(Kept), Kept, truth);
            }
        });
    }

    [Fact]
    public void Morris_counts_cover_the_truth()
    {
        var options = new CountOptions { Seed = 5 };
        Measure<Item, Estimate> kept = W.ToMorrisCounter(0.9, 1e-6, options).Select(counter => counter.Estimate);
        int estimated = 0;
        ForEachWindow(W.SelectMany(i => Enumerable.Repeat(i, 20), _ => W.ApproxCount(0.9, 1e-6, options).Zip(kept)), true, (both, items) =>
        {
            Assert.InRange(20 * items.Length, both.First.LowerBound, both.First.UpperBound);
            Assert.InRange(20 * items.Length, both.Second.LowerBound, both.Second.UpperBound);
            estimated += both.First.IsExact ? 0 : 1;
        });
        estimated.Should().BeGreaterThan(1000);
    }

    private static int KeyOf(Item item) => item.Id % 3 == 0 ? item.Id / 200 : item.Key;

    // A key's bounds are at most the floor apart, and a key that is left out can't beat a listed one by more than the floor.
    private static void ShouldCover(IReadOnlyList<KeyEstimate<int>> top, int count, Dictionary<int, long> truth)
    {
        long floor = truth.Values.Sum() / (Kept + 1);
        Assert.Equal(Math.Min(count, truth.Count), top.Count);
        Assert.Distinct(top.Select(entry => entry.Key));
        Assert.Equal(top.Select(entry => entry.Estimate.Value).OrderDescending(), top.Select(entry => entry.Estimate.Value));
        foreach ((int key, Estimate weight) in top)
        {
            Assert.InRange(truth[key], weight.LowerBound, weight.UpperBound);
            Assert.InRange(weight.UpperBound - weight.LowerBound, 0, floor);
        }

        long leftOut = truth.ExceptBy(top.Select(entry => entry.Key), key => key.Key).Select(key => key.Value).DefaultIfEmpty().Max();
        Assert.InRange(leftOut, 0, top is [.., var last] ? last.Estimate.LowerBound + floor : 0);
    }

    private static void ForEachWindow<T>(Measure<Item, T> measure, bool restarts, Action<T, Item[]> check) =>
        Gen.Select(Gen.OneOfConst(2, 5, 20), Gen.Int).ForAll(
            input =>
            {
                (int length, int seed) = input;
                var random = new Random(seed);
                var window = new DrivenWindow<Item, T>(measure, length);
                List<Item> held = [];
                foreach ((long step, Item[] items) in new Traffic(length, 2 * Kept).Draw(random, phases: 10))
                {
                    window.Close(step, items);
                    held = [.. From(step + 1 - length), .. items];
                    if (restarts && random.Next(30) == 0)
                    {
                        window.Restart();
                    }

                    long first = step - random.Next(length);
                    check(window.ReadFrom(first), From(first));
                    check(window.Read(), [.. held]);
                }

                Item[] From(long step) => [.. held.Where(item => item.Time.ToUnixTimeSeconds() >= step)];
            },
            cases: 30);
}
