using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Classic;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Kept;

public class MergedMorrisTests
{
    private const double Epsilon = 0.2;
    private const double Delta = 0.001;

    [Fact]
    public void Bounds_widen_with_each_level_of_merged_copies_and_hold()
    {
        Estimate[][] runs = Trials.Run(1500, seed =>
        {
            MorrisCounter counter = Counter(20_000, seed);
            return Enumerable.Range(0, 3).Select(_ => (counter = Copies(counter, 2000, seed)).Estimate).ToArray();
        });

        Estimate[] last = [.. runs.Select(run => run[2])];
        last.ShouldHold(20_000 * 8e9, Delta);
        runs.Should().OnlyContain(run => Width(run[0]) < Width(run[1]) && Width(run[1]) < Width(run[2]));

        // Bounds that are twice as far out as the errors' own quantile would tell little.
        double deviation = Math.Sqrt(last.Average(e => Math.Pow(Math.Log(e.Value / (20_000 * 8e9)), 2)));
        last.Average(Width).Should().BeLessThan(2 * 2 * 3.3 * deviation);
    }

    // Each doubling rounds once more. On this scale it lands halfway between two levels, which is the worst case.
    [Fact]
    public void Bounds_hold_for_a_counter_that_is_merged_with_itself_and_added_to() => Trials.Run(500, seed =>
    {
        var counter = new MorrisCounter(0.52, 0.05, new() { Seed = seed });
        counter.Add(100);
        for (int i = 0; i < 800; i++)
        {
            counter.Merge(counter);
            counter.Add(i == 40 ? 100L << 41 : 0);
        }

        return counter.Estimate;
    }).ShouldHold(Math.ScaleB(100, 801), delta: 0.05);

    [Theory]
    [InlineData(7, 5000)]
    [InlineData(20_000, 10)]
    public void Exact_parts_or_few_parts_keep_the_promised_bounds(int each, int parts)
    {
        Estimate estimate = Copies(Counter(each, 1), parts, 1).Estimate;
        estimate.Should().Be(new Estimate(estimate.Value, estimate.Value / (1 + Epsilon), estimate.Value / (1 - Epsilon), 1 - Delta));
    }

    [Fact]
    public void Wider_bounds_survive_storing_cloning_and_a_merge_into_any_accuracy()
    {
        MorrisCounter merged = Copies(Copies(Counter(20_000, 0), 2000, 0), 2000, 0);
        Estimate expected = merged.Estimate;
        expected.LowerBound.Should().BeLessThan(expected.Value / (1 + Epsilon));

        MorrisCounter.FromBytes(FixtureTests.Load("count-merged", version: 2)).Estimate.LowerBound
            .Should().BeApproximately(expected.LowerBound, 1);
        MorrisCounter.FromBytes(merged.ToBytes()).Clone().Estimate.Should().Be(expected);
        foreach (MorrisCounter empty in (MorrisCounter[])[Counter(0, 0), new()])
        {
            empty.Merge(merged);
            empty.Estimate.Should().Be(expected);
        }

        var coarser = new MorrisCounter(0.21, Delta);
        coarser.Merge(merged);
        (coarser.Estimate.LowerBound / coarser.Estimate.Value).Should().BeLessThanOrEqualTo(expected.LowerBound / expected.Value);
    }

    [Theory]
    [InlineData(0.2, 0.2, 142_696.667_808)]
    [InlineData(0.05, 0.2, 151_133.349_591)]
    [InlineData(0.2, 0.05, 151_133.349_591)]
    public void A_merge_tosses_the_coins_that_the_first_release_did(double ours, double theirs, double expected)
    {
        (MorrisCounter total, MorrisCounter part) = (new(ours), new(theirs));
        total.Add(50_000);
        part.Add(70_000);
        total.Merge(part);
        total.Add(30_000);
        total.Estimate.Value.Should().BeApproximately(expected, 1e-5);
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(101, 0x7FF0000000000000)]
    public void A_merge_error_that_no_counter_has_is_refused(long level, long bits) => Forged.ShouldRefuse(
        () => StoredSketch.Read(Forged.Sketch(SketchKind.Count, writer =>
        {
            Array.ForEach([100, level, 1], writer.Number);
            writer.UInt64(0);
            writer.Number(bits);
        }, version: 2)),
        "merge error");

    private static double Width(Estimate estimate) => Math.Log(estimate.UpperBound / estimate.LowerBound);

    private static MorrisCounter Counter(long count, ulong seed)
    {
        var counter = new MorrisCounter(Epsilon, Delta, new() { Seed = seed });
        counter.Add(count);
        return counter;
    }

    private static MorrisCounter Copies(MorrisCounter part, int copies, ulong seed)
    {
        MorrisCounter total = Counter(0, seed);
        for (int i = 0; i < copies; i++)
        {
            total.Merge(part);
        }

        return total;
    }
}
