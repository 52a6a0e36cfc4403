using Sketch.Linq.Sketches.F2;

namespace Sketch.Linq.Tests.Sketches;

public class F2CalibrationTests
{
    private const double Epsilon = 0.2;
    private const double Delta = 0.02;

    public static TheoryData<string, int> Cases()
    {
        int limit = F2Plan.For(new(Epsilon, Delta)).ExactLimit;
        var cases = new TheoryData<string, int>();
        foreach (string keys in new[] { "sequential", "strided", "string", "zipf" })
        {
            foreach (int count in new[] { 0, 1, limit, limit + 1, 2 * limit, 10_000 })
            {
                cases.Add(keys, count);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Misses_no_more_often_than_delta(string keys, int count)
    {
        long[] items = keys == "zipf"
            ? Streams.Zipf(count, keys: 100_000)
            : Streams.Sequential(count, stride: keys == "strided" ? 1L << 32 : 1);
        string[] names = [.. items.Select(item => $"user-{item}")];

        Trials.Run(400, seed => keys == "string"
                ? names.EstimateF2(Epsilon, Delta, new() { Seed = seed })
                : items.EstimateF2(Epsilon, Delta, new() { Seed = seed }))
            .ShouldBeCalibrated(Streams.Moment(items, 2), Epsilon, Delta);
    }

    [Fact]
    public void Millions_of_items_are_calibrated_at_the_defaults()
    {
        long[] items = Streams.Zipf(2_000_000, keys: 500_000);
        Trials.Run(40, seed => items.EstimateF2(options: new() { Seed = seed }))
            .ShouldBeCalibrated(items.CountBy(k => k).Sum(g => (double)g.Value * g.Value), 0.05, 0.01);
    }

    // One collision among 2/epsilon heavy keys moves a row by epsilon, so one key fewer is the worst case.
    [Theory]
    [InlineData(0.1, 2)]
    [InlineData(0.1, 10)]
    [InlineData(0.1, 19)]
    [InlineData(0.1, 20)]
    [InlineData(0.2, 9)]
    public void Equally_heavy_keys_among_light_ones_are_calibrated(double epsilon, int heavy) =>
        HeavyTrials(F2Plan.For(new(epsilon, Delta)), heavy, out double truth).ShouldBeCalibrated(truth, epsilon, Delta);

    [Fact]
    public void The_check_fails_a_sketch_of_a_tenth_the_size()
    {
        F2Plan plan = F2Plan.For(new(Epsilon, Delta));
        Estimate[] estimates = HeavyTrials(new F2Plan(plan.Accuracy, plan.Rows, plan.Width / 10), heavy: 9, out double truth);
        estimates.Invoking(all => all.ShouldBeCalibrated(truth, Epsilon, Delta)).Should().Throw<Xunit.Sdk.XunitException>();
    }

    [Fact]
    public void Rows_are_unbiased_and_independent()
    {
        const int Rows = 5, Width = 16, Keys = 200;
        double[][] errors = Trials.Run(4000, seed =>
        {
            var sketch = new SignSketch(Rows, new long[Rows * Width]);
            var hash = new Sketch.Linq.Keys.KeyHash(seed);
            for (ulong key = 0; key < Keys; key++)
            {
                sketch.Add(hash.OfWord(key), 1);
            }

            // In units of a row's standard deviation.
            return Enumerable.Range(0, Rows).Select(
                row =>
                    ((double)SignSketch.Dot(sketch.Row(row), sketch.Row(row)) - Keys) / Math.Sqrt(
                        2.0 * Keys * (Keys - 1) / Width)).ToArray();
        });

        double tolerance = Trials.Sigmas / Math.Sqrt(errors.Length);
        for (int a = 0; a < Rows; a++)
        {
            errors.Average(rows => rows[a]).Should().BeApproximately(0, tolerance);
            for (int b = 0; b < a; b++)
            {
                errors.Average(rows => rows[a] * rows[b]).Should().BeApproximately(0, tolerance);
            }
        }
    }

    private static Estimate[] HeavyTrials(F2Plan plan, int heavy, out double truth)
    {
        const long Weight = 100_000;
        long[] keys = Streams.Sequential(heavy + plan.ExactLimit + 100);
        truth = ((double)heavy * Weight * Weight) + (keys.Length - heavy);
        return Trials.Run(1500, seed => Execution.FinalDriver.Run(
            keys, new Linq.Measures.WeightedMeasure<long, long, F2Counter, Estimate>(
                "", key => key, key => key <= heavy ? Weight : 1, SketchOptions<long>.HasherOf(new() { Seed = seed }), plan,
                sketch => sketch.Read(), codec: null)));
    }
}
