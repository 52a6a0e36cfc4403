namespace Sketch.Linq.Tests.SlidingWindows;

public class WindowMemoryTests
{
    private static readonly MeasureBuilder<long> W = new();

    // Nearly every item is a new key, which is the worst case. The sketches are small, so that the steps can overflow them.
    private static readonly Dictionary<string, Measure<long, int>> Measures = new()
    {
        ["count"] = Discarded(W.Count()),
        ["sums"] = Discarded(W.Sum(key => key).Zip(W.Average(key => key / 8m))),
        ["max"] = Discarded(W.Max(key => key)),
        ["distinct"] = Discarded(W.EstimateDistinct(0.04)),
        ["set"] = Discarded(W.ToSetSketch(0.15)),
        ["f2"] = Discarded(W.EstimateF2(0.3)),
        ["weighted f2"] = Discarded(W.EstimateF2(key => key, key => key % 5, 0.3)),
        ["net distinct"] = Discarded(W.EstimateNetDistinct(key => key, key => 1, 0.3)),
        ["profile"] = Discarded(W.EstimateProfile(0.3)),
        ["quantile"] = Discarded(W.EstimateQuantile(key => Math.Pow(1.02, key % 997), 0.5)),
        ["top keys"] = Discarded(W.EstimateTopKeys(10, 0.005)),
        ["top keys sketch"] = Discarded(W.ToTopKeysSketch(0.005)),
        ["top groups"] = Discarded(W.EstimateTopGroups(key => key, key => key, 10, samples: 300)),
        ["key sample"] = Discarded(W.ToKeySample(key => key, key => key.Count(), samples: 300)),
        ["lasting keys"] = Discarded(W.ToKeySample(key => key % 100, key => key.Count(), samples: 100)),
        ["lasting keys with sums"] = Discarded(W.ToKeySample(key => key % 30, key => key.Sum(n => n / 8m).Zip(key.Max(n => n)), 30)),
    };

    public static TheoryData<string> Names { get; } = [.. Measures.Keys];

    [Fact]
    public void The_walk_counts_shared_objects_once_and_finds_references_in_structs()
    {
        long[] shared = new long[1000];
        (int, long[]?)[] root = [(1, shared), (2, shared), (3, new long[10]), (4, null)];
        ReachableSize.Of(root, beside: "").Should().Be(24 + (4 * 16) + 24 + 8000 + 24 + 80);
        ReachableSize.Of(root, beside: shared).Should().Be(24 + (4 * 16) + 24 + 80);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_window_stays_within_what_the_check_counted_as_its_steps_grow_tenfold(string name)
    {
        Measure<long, int> measure = Measures[name];
        foreach ((int steps, int items) in (ReadOnlySpan<(int, int)>)[(300, 1), (200, 10), (100, 100), (70, 1000), (10, 10_000)])
        {
            var window = new DrivenWindow<long, int>(measure, steps);
            long most = Enumerable.Range(0, 2).Max(turn => SizeAfter(window, turn * steps, steps, items));
            most.Should().BeLessThan((long)measure.CostOf(new(steps, items), openSteps: 1).Bytes, $"{steps} steps have {items} items each");
        }
    }

    // The open step's accumulator keeps its memory for the next step, and a window may keep a spare step and a total.
    [Theory, MemberData(nameof(Names))]
    public void A_window_gives_the_memory_of_a_burst_back(string name)
    {
        const int Length = 100;
        var window = new DrivenWindow<long, int>(Measures[name], Length);
        long quiet = SizeAfter(window, 0, 2 * Length, items: 1, keys: 10);
        long burst = SizeAfter(window, 2 * Length, Length, items: 1000);
        long after = SizeAfter(window, 3 * Length, 3 * Length, items: 1, keys: 10);
        after.Should().BeLessThan((2 * quiet) + (burst / 4), $"it held {quiet} bytes before the burst, and {burst} in it");
    }

    private static long SizeAfter(DrivenWindow<long, int> window, int first, int steps, int items, long keys = long.MaxValue)
    {
        for (long step = first; step < first + steps; step++)
        {
            long start = step * 10_001;
            window.Close(step, [.. Enumerable.Range(0, items).Select(at => (start + at) % keys)]);
            _ = step % 10 == 9 ? window.Read() : 0;
        }

        return window.Size();
    }

    private static Measure<long, int> Discarded<T>(Measure<long, T> measure) => measure.Select(_ => 0);
}
