using System.Reactive.Linq;
using CsCheck;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Shapes;

public class CountShapeTests
{
    [Fact]
    public async Task Running_gives_an_estimate_per_item_on_every_source()
    {
        "aba".Running().EstimateDistinct().Select(e => e.Value).Should().Equal(1, 2, 2);
        (await "aba".ToAsyncEnumerable().Running().EstimateDistinct().Select(e => e.Value).ToArrayAsync()).Should().Equal(1, 2, 2);
        (await "aba".ToObservable().Running().EstimateDistinct().Select(e => e.Value).ToArray()).Should().Equal(1, 2, 2);
    }

    [Theory]
    [InlineData(0, new double[0])]
    [InlineData(2, new double[] { 2 })]
    [InlineData(6, new double[] { 3, 6 })]
    [InlineData(7, new double[] { 3, 6, 7 })]
    public void Running_gives_one_more_estimate_for_a_remainder(int count, double[] expected) =>
        Enumerable.Range(0, count).Running(every: 3).ApproxCount().Select(e => e.Value).Should().Equal(expected);

    [Fact]
    public void Tumbling_windows_lose_nothing_at_their_edges() =>
        new[] { 1, 1, 2, 3, 3, 3, 4 }.Rolling(3).EstimateDistinct().Select(w => (w.Start, w.End, w.Estimate.Value))
            .Should().Equal((0, 3, 2), (3, 6, 1), (6, 7, 1));

    [Fact]
    public void Sliding_windows_cover_what_there_is_at_both_ends() =>
        Enumerable.Range(0, 9).Rolling(6, 2).ApproxCount().Select(w => (w.Start, w.End, w.Estimate.Value))
            .Should().Equal((0, 2, 2), (0, 4, 4), (0, 6, 6), (2, 8, 6), (4, 9, 5));

    // The accuracy is coarse, so that windows and single panes fall on both sides of the switch from exact counting.
    [Fact]
    public void Each_window_equals_the_final_operator_over_its_items_on_every_source() =>
        Gen.Select(Gen.Int[0, 300].Array[0, 900], Gen.Int[1, 9], Gen.Int[1, 70]).ForAll(input =>
        {
            (int[] items, int panes, int step) = input;
            int size = panes * step;
            WindowEstimate<long>[] distinct = [.. items.Rolling(size, step).EstimateDistinct(0.2)];
            WindowEstimate<long>[] f2 = [.. items.Rolling(size, step).EstimateF2(i => i, i => (i % 5) - 1, 0.7)];

            distinct.Should().Equal(Expected(window => window.EstimateDistinct(0.2)));
            f2.Should().Equal(Expected(window => window.EstimateF2(i => i, i => (i % 5) - 1, 0.7)));
            items.Rolling(size, step).EstimateF2(0.7).Should().Equal(Expected(window => window.EstimateF2(0.7)));
            items.ToAsyncEnumerable().Rolling(size, step).EstimateDistinct(0.2).ToBlockingEnumerable().Should().Equal(distinct);
            items.ToAsyncEnumerable().Rolling(size, step).EstimateF2(i => i, i => (i % 5) - 1, 0.7).ToBlockingEnumerable()
                .Should().Equal(f2);
            items.ToObservable().Rolling(size, step).EstimateDistinct(0.2).ToArray().Wait().Should().Equal(distinct);
            items.ToObservable().Rolling(size, step).EstimateF2(i => i, i => (i % 5) - 1, 0.7).ToArray().Wait().Should().Equal(f2);

            IEnumerable<WindowEstimate<long>> Expected(Func<int[], Estimate> final) =>
                from chunk in items.Chunk(step).Index()
                let start = Math.Max(0, ((chunk.Index + 1) * step) - size)
                let end = (chunk.Index * step) + chunk.Item.Length
                select new WindowEstimate<long>(start, end, final(items[start..end]));
        });

    [Fact]
    public void A_sliding_count_stays_calibrated_through_its_merges() =>
        Trials.Run(300, seed => new byte[15_000].Rolling(10_000, 100).ApproxCount(0.1, 0.05, new() { Seed = seed }).Last().Estimate)
            .ShouldBeCalibrated(10_000, 0.1, 0.05);

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(1000)]
    public void A_step_costs_five_merges_however_many_steps_a_window_has(int panes)
    {
        int merges = 0, steps = 20 * panes;
        new int[steps].Rolling(panes, 1).EstimateWith(() => new Counting(() => merges++)).Should().HaveCount(steps);
        merges.Should().BeLessThanOrEqualTo(5 * steps);
    }

    private sealed class Counting(Action onMerge) : IMergeableEstimator<int, Counting>
    {
        public Estimate Estimate => default;

        public void Add(int item)
        {
        }

        public void Merge(Counting other) => onMerge();
    }
}
