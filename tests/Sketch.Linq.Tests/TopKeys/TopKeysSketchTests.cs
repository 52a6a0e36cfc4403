using System.Reactive.Linq;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CsCheck;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.TopKeys;

public class TopKeysSketchTests
{
    private static readonly Gen<(long Key, long Weight)[]> Weighted =
        Gen.Select(Gen.Int[0, 2000], Gen.Int[1, 300], Gen.Double[0, 2], Gen.OneOfConst(2L, 1000, 1L << 50))
            .Select((length, keys, skew, most) => Streams.Zipf(length, keys, skew, seed: length)
                .Zip(Streams.Random(length, keys), (key, bits) => (key, (bits & long.MaxValue) % most)).ToArray());

    [Fact]
    public async Task Weights_decide_on_every_source()
    {
        (char Key, long Bytes)[] hits = [('a', 1), ('a', 1), ('b', 1000)];
        new[]
        {
            hits.EstimateTopKeys(h => h.Key, h => h.Bytes, 1),
            hits.AsParallel().EstimateTopKeys(h => h.Key, h => h.Bytes, 1),
            hits.AsParallel().ToTopKeysSketch(h => h.Key, h => h.Bytes).Top(1),
            await hits.ToAsyncEnumerable().EstimateTopKeysAsync(h => h.Key, h => h.Bytes, 1),
            (await hits.ToAsyncEnumerable().ToTopKeysSketchAsync(h => h.Key, h => h.Bytes)).Top(1),
            await hits.ToObservable().EstimateTopKeys(h => h.Key, h => h.Bytes, 1),
            (await hits.ToObservable().ToTopKeysSketch(h => h.Key, h => h.Bytes)).Top(1),
        }.Should().AllSatisfy(top => top.Should().Equal(new KeyEstimate<char>('b', Estimate.Exact(1000))));
    }

    [Fact]
    public void A_key_that_is_second_on_both_sides_is_first_once_merged() =>
        new[] { "aaadd".ToTopKeysSketch(), "iiidd".ToTopKeysSketch() }.MergeSketches().Top(1)
            .Should().Equal(new KeyEstimate<char>('d', Estimate.Exact(4)));

    [Fact]
    public void The_bounds_hold_after_any_tree_of_merges_and_after_storing() =>
        Gen.Select(Weighted, Gen.Int[1, 200], Gen.Double[0.02, 0.3], Gen.Int).ForAll(
            input =>
            {
                ((long Key, long Weight)[] items, int length, double epsilon, int seed) = input;
                var random = new Random(seed);
                List<TopKeysSketch<long>> parts = [new(epsilon), .. items.Chunk(length).Select(
                    part => part.ToTopKeysSketch(i => i.Key, i => i.Weight, random.Next(2) == 0 ? epsilon : epsilon / 3))];
                while (parts.Count > 1)
                {
                    TopKeysSketch<long> taken = parts[random.Next(parts.Count)];
                    parts.Remove(taken);
                    parts[random.Next(parts.Count)].Merge(random.Next(2) == 0 ? taken : TopKeysSketch<long>.FromBytes(taken.ToBytes()));
                }

                parts[0].TotalWeight.Should().Be(items.Sum(i => i.Weight));
                ShouldKeepItsPromise(parts[0].Top(3), items, epsilon);
                parts[0].Merge(parts[0]);
                ShouldKeepItsPromise(parts[0].Top(3), [.. items, .. items], epsilon);
            },
            cases: 200);

    [Fact]
    public void The_bounds_hold_in_sliding_windows_and_in_parallel() =>
        Gen.Select(Weighted, Gen.Int[1, 6], Gen.Int[20, 200]).ForAll(input =>
        {
            ((long Key, long Weight)[] items, int panes, int step) = input;
            var windows = items.Rolling(panes * step, step).EstimateTopKeys(i => i.Key, i => i.Weight, 3, 0.1).ToList();
            windows.ForEach(window => ShouldKeepItsPromise(window.Value, items[(int)window.Start..(int)window.End], 0.1));

            items.ToAsyncEnumerable().Rolling(panes * step, step).EstimateTopKeys(i => i.Key, i => i.Weight, 3, 0.1).ToBlockingEnumerable()
                .SelectMany(w => w.Value).Should().Equal(windows.SelectMany(w => w.Value));
            items.ToObservable().Rolling(panes * step, step).EstimateTopKeys(i => i.Key, i => i.Weight, 3, 0.1).ToEnumerable()
                .SelectMany(w => w.Value).Should().Equal(windows.SelectMany(w => w.Value));
            ShouldKeepItsPromise(
                items.AsParallel().WithDegreeOfParallelism(3).EstimateTopKeys(i => i.Key, i => i.Weight, 3, 0.1), items, 0.1);
        });

    [Fact]
    public void Blocks_single_adds_and_a_loaded_summary_all_reach_the_same_state()
    {
        long[] keys = Streams.Zipf(60_000, 20_000, 0.8);
        var single = new TopKeysSketch<long>(0.004);
        Array.ForEach(keys, key => single.Add(key));
        TopKeysSketch<long> resumed = TopKeysSketch<long>.FromBytes(keys[..25_000].ToTopKeysSketch(0.004).ToBytes());
        resumed.AddRange(keys[25_000..40_000]);
        resumed.AddRange(keys[40_000..].Lazy());

        resumed.ToBytes().Should().Equal(single.ToBytes());
    }

    [Fact]
    public void A_negative_or_overflowing_weight_is_refused_and_changes_nothing()
    {
        var sketch = new TopKeysSketch<string>();
        sketch.Add("a", long.MaxValue - 1);
        byte[] before = sketch.ToBytes();

        sketch.Invoking(s => s.Add("b", -1))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("weight").WithMessage("*0 or more*");
        sketch.Invoking(s => s.Add("b", 2)).Should().Throw<OverflowException>();
        sketch.Invoking(s => s.Merge(s.Clone())).Should().Throw<OverflowException>();
        sketch.Invoking(s => s.Merge(new(options: new() { Seed = 1 }))).Should().Throw<ArgumentException>();
        sketch.ToBytes().Should().Equal(before);
        "a".Invoking(text => text.EstimateTopKeys(c => c, _ => -1, 1))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("weightSelector");
    }

    [Fact]
    public void Keys_with_equal_hash_codes_are_not_joined()
    {
        long[] keys = [.. from shard in Enumerable.Range(0, 30) from n in Enumerable.Range(0, 30) select ((long)shard << 32) | (uint)n, 5];
        SketchOptions<long> weak = new() { Keys = KeyEncoder.FromComparer(EqualityComparer<long>.Default) };
        IReadOnlyList<KeyEstimate<long>> expected = keys.EstimateTopKeys(1000);

        keys.EstimateTopKeys(1000, options: weak).Should().Equal(expected);
        keys.Lazy().EstimateTopKeys(1000, options: weak).Should().Equal(expected);
    }

    [Fact]
    public void Other_key_types_are_stored_through_their_json()
    {
        Page[] pages = [new("/", 1), new("/", 1), new("/a", 2)];
        SketchOptions<Page> json = new() { JsonTypeInfo = (JsonTypeInfo<Page>)JsonSerializerOptions.Default.GetTypeInfo(typeof(Page)) };

        pages.ToTopKeysSketch().Invoking(s => s.ToBytes()).Should().Throw<NotSupportedException>().WithMessage("*Page*JsonTypeInfo*");
        TopKeysSketch<Page>.FromBytes(pages.ToTopKeysSketch(options: json).ToBytes(), json).Top(2).Should().Equal(pages.EstimateTopKeys(2));
        FluentActions.Invoking(() => TopKeysSketch<string>.FromBytes(new TopKeysSketch<int>().ToBytes()))
            .Should().Throw<InvalidDataException>();
    }

    private static void ShouldKeepItsPromise(IReadOnlyList<KeyEstimate<long>> top, (long Key, long Weight)[] items, double epsilon)
    {
        Dictionary<long, long> truth = items.AggregateBy(i => i.Key, 0L, (sum, i) => sum + i.Weight).ToDictionary();
        double slack = epsilon * truth.Values.Sum();

        top.Should().HaveCount(Math.Min(3, truth.Count)).And.BeInDescendingOrder(entry => entry.Estimate.Value);
        top.Where(entry => !entry.Estimate.Holds(truth[entry.Key]) || entry.Estimate.UpperBound - entry.Estimate.LowerBound > slack)
            .Should().BeEmpty();
        truth.Keys.Except(top.Select(entry => entry.Key)).Where(key => truth[key] > top[^1].Estimate.Value + slack).Should().BeEmpty();
    }

    private sealed record Page(string Path, int Site);
}
