using System.Reactive.Linq;
using CsCheck;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Shapes;

/// <summary>Results that are kept up to date must have the bits of a final operator, which computes its one result afresh.</summary>
public class RunningResultTests
{
    private static readonly double[] Quantiles = [0.95, 0, 0.02, 0.5, 0.3, 0.999, 1];

    // A few keys are common, so leaders overtake each other, and the others are enough to end exact counting and to force purges.
    private static readonly Gen<int[]> Streams = Gen.OneOf(Gen.Int[-3, 3], Gen.Int[-20, 20], Gen.Int[-400, 400]).Array[150, 450];

    // The coarse accuracies keep the sketches small. The large weights take F2's sums of squares past 64 bits in mid-stream.
    private static readonly Dictionary<string, Func<MeasureBuilder<int>, Measure<int, string>>> Measures = new()
    {
        ["distinct"] = w => w.EstimateDistinct(0.2).Select(Bits),
        ["F2"] = w => w.EstimateF2(0.7).Select(Bits),
        ["F2 of other rows"] = w => w.EstimateF2(0.9, delta: 0.001).Select(Bits),
        ["signed F2"] = w => w.EstimateF2(i => i, i => (i % 5) - 1, 0.7).Select(Bits),
        ["large F2"] = w => w.EstimateF2(i => i, i => i % 97 == 50 ? i * 1_000_000_007L : i, 0.7).Select(Bits),
        ["frequencies"] = w => w.EstimateFrequencies(i => i, i => i - 2, 0.7).Select(counts => Bits(counts[1]) + Bits(counts[300])),
        ["quantile"] = w => w.EstimateQuantile(i => i, 0.5).Select(median => Bits(median ?? default)),
        ["quantiles"] = w => w.EstimateQuantiles(i => i == 399 ? 0.5 : i, Quantiles, 0.1).Select(all => string.Concat(all.Select(Bits))),
        ["top keys"] = w => w.EstimateTopKeys(i => i, count: 5, epsilon: 0.1).Select(Bits),
        ["weighted top keys"] = w => w.EstimateTopKeys(i => i, i => Math.Abs(i % 4), count: 9, epsilon: 0.2).Select(Bits),
    };

    public static TheoryData<string> Names => [.. Measures.Keys];

    public static TheoryData<string> SlidingNames => [.. Measures.Keys.Where(name => !name.Contains("top", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_running_result_is_that_of_its_prefix_on_every_source(string name) => Streams.ForAll(
        items =>
        {
            string[] expected = OfPrefixes(items, name);
            items.Running().Measure(Measures[name]).Should().Equal(expected);
            items.Lazy().Running().Measure(Measures[name]).Should().Equal(expected);
            items.ToAsyncEnumerable().Running().Measure(Measures[name]).ToBlockingEnumerable().Should().Equal(expected);
            items.ToObservable().Running().Measure(Measures[name]).ToEnumerable().Should().Equal(expected);
        },
        cases: 10);

    // A sketch stops following its last result after 64 or 256 items without a read.
    [Theory]
    [MemberData(nameof(Names))]
    public void Results_are_right_however_many_items_lie_between_them(string name) => Streams.Array[3].ForAll(
        parts =>
        {
            int[] items = [.. parts.SelectMany(part => part)];
            foreach (int every in (int[])[7, 63, 64, 65, 256, 257])
            {
                items.Running(every).Measure(Measures[name]).Should().Equal(
                    items.Chunk(every).Select((chunk, at) => items[..((at * every) + chunk.Length)].Measure(Measures[name])));
            }
        },
        cases: 5);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_restart_goes_on_with_the_same_results(string name) => Gen.Select(Streams, Gen.Int[1, 149]).ForAll(
        input =>
        {
            (int[] items, int rest) = input;
            byte[]? saved = null;
            string[] before = [.. items[..^rest].Running().Checkpoint(null, c => saved = c.Bytes, every: 1000).Measure(Measures[name])];
            string[] after = [.. items[^rest..].Running().Checkpoint(saved, _ => { }, every: 1000).Measure(Measures[name])];
            before.Concat(after).Should().Equal(OfPrefixes(items, name));
        },
        cases: 5);

    [Theory]
    [MemberData(nameof(Names))]
    public void Reading_between_adds_and_merges_changes_no_later_result(string name) =>
        Gen.Select(Streams, Gen.Int[0, 3], Gen.OneOfConst(1, 5, 140)).Array[12].ForAll(
            steps =>
            {
                Measure<int, string> measure = Measures[name](new());
                Summary<int, string> read = measure.NewSummary();
                for (int at = 0; at < steps.Length; at++)
                {
                    Summary<int, string> unread = measure.NewSummary();
                    Array.ForEach(steps[..(at + 1)], step => Apply(unread, step));
                    Apply(read, steps[at]);
                    read.Value.Should().Be(unread.Value);
                }

                void Apply(Summary<int, string> total, (int[] Items, int Way, int Count) step)
                {
                    Summary<int, string> target = step.Way == 0 ? measure.NewSummary() : total;
                    Array.ForEach(step.Way == 1 ? [] : step.Items[..step.Count], target.Add);
                    target.AddRange(step.Way == 1 ? step.Items[..step.Count] : []);
                    total.Merge(step.Way == 0 ? target : measure.NewSummary());
                }
            },
            cases: 20);

    // Sliding windows subtract, and tumbling ones clear. The sizes lie on both sides of the 128 values that a quantile sketch lists.
    [Theory]
    [MemberData(nameof(SlidingNames))]
    public void Results_stay_right_when_items_leave(string name) => Streams.ForAll(
        items =>
        {
            foreach ((int size, int step) in new[] { (60, 1), (140, 1), (120, 12), (135, 5), (20, 20), (130, 130) })
            {
                WindowResult<long, string>[] windows = [.. items.Rolling(size, step).Measure(Measures[name])];
                windows.Select(w => w.Value).Should().Equal(windows.Select(w => items[(int)w.Start..(int)w.End].Measure(Measures[name])));
            }
        },
        cases: 6);

    [Fact]
    public void Threads_that_race_for_the_first_look_up_get_the_same_bounds()
    {
        long[] keys = Testing.Streams.Zipf(100_000, 100_000);
        Estimate expected = keys.EstimateFrequencies()[3];
        expected.UpperBound.Should().BeGreaterThan(expected.Value);

        Frequencies<long> shared = keys.EstimateFrequencies();
        ParallelEnumerable.Range(0, 64).Select(_ => shared[3]).ToArray().Should().AllBeEquivalentTo(expected);
    }

    [Fact]
    public void A_frequency_has_bounds_when_one_counter_is_near_the_largest_long()
    {
        const long Weight = long.MaxValue - 1000;
        Estimate estimate = Enumerable.Range(0, 500).EstimateFrequencies(i => i, i => i == 0 ? Weight : 1, epsilon: 0.99, delta: 1e-3)[0];
        ((double)Weight).Should().BeInRange(estimate.LowerBound, estimate.UpperBound);
    }

    private static string[] OfPrefixes(int[] items, string name) =>
        [.. Enumerable.Range(1, items.Length).Select(count => items[..count].Measure(Measures[name]))];

    private static string Bits(Estimate e) => $"{e.Value:R} {e.LowerBound:R} {e.UpperBound:R} {e.Confidence:R}; ";

    private static string Bits(IReadOnlyList<KeyEstimate<int>> top) => string.Concat(top.Select(key => $"{key.Key}: {Bits(key.Estimate)}"));
}
