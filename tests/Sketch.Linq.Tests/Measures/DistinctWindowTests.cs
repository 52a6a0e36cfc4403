using CsCheck;

namespace Sketch.Linq.Tests.Measures;

public class DistinctWindowTests
{
    // The sizes cross every change of form: repeats within a step and between steps, the exact limit, and the turn to panes.
    [Fact, Trait(Traits.Category, Traits.Kernel)]
    public void A_sliding_window_has_the_estimate_and_the_bytes_of_a_final_pass_over_its_items() =>
        Gen.Select(
                Gen.Int[2, 12],
                Gen.OneOfConst(1, 7, 40, 300, 1024, 1500),
                Gen.OneOfConst(3, 60, 900, 100_000),
                Gen.OneOfConst(0.01, 0.05),
                Gen.Int)
            .ForAll(
                input =>
                {
                    (int panes, int step, int keys, double epsilon, int seed) = input;
                    var random = new Random(seed);
                    long[] items = [.. Enumerable.Range(0, 2 * panes * step).Select(_ => (long)random.Next(keys))];

                    items.Rolling(panes * step, step).Measure(w => w.EstimateDistinct(epsilon).Zip(w.ToDistinctSketch(epsilon)))
                        .Should().HaveCount(2 * panes).And.AllSatisfy(window =>
                        {
                            DistinctSketch<long> expected = items[(int)window.Start..(int)window.End].ToDistinctSketch(epsilon);
                            window.Value.First.Should().Be(expected.Estimate);
                            Assert.Equal(expected.ToBytes(), window.Value.Second.ToBytes());
                        });
                },
                cases: 150);

    [Theory]
    [InlineData(3000)]
    [InlineData(10_000)]
    public void A_full_window_reuses_its_sketches_as_it_slides(int step)
    {
        using IEnumerator<WindowEstimate<long>> windows =
            Enumerable.InfiniteSequence(0L, 1).Rolling(100 * step, step).EstimateDistinct().GetEnumerator();
        Slide(400);
        Slide(200).Should().BeLessThan(200 * 500, "a step that made one sketch would take 32 KB");

        long Slide(int steps)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < steps; i++)
            {
                windows.MoveNext();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}
