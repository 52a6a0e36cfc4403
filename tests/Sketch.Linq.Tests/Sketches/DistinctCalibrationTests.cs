using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Statistics;

namespace Sketch.Linq.Tests.Sketches;

public class DistinctCalibrationTests
{
    // Chosen to need almost exactly 512 registers, so that rounding up to a power of two hides nothing.
    private const double Epsilon = 0.0303;
    private const double Delta = 0.05;

    public static TheoryData<string, int> Cases()
    {
        var cases = new TheoryData<string, int>();
        foreach (string keys in new[] { "sequential", "strided", "ticks", "string", "zipf" })
        {
            foreach (int count in new[] { 0, 1, 128, 129, 200, 1000, 20_000 })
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
        long[] items = keys switch
        {
            "strided" => Streams.Sequential(count, stride: 1L << 32),
            "ticks" => Streams.Sequential(count, new DateTime(2025, 1, 1).Ticks, TimeSpan.TicksPerSecond),
            "zipf" => Streams.Zipf(count, keys: 100_000),
            _ => Streams.Sequential(count),
        };
        string[] names = [.. items.Select(item => $"user-{item}")];

        Trials.Run(600, seed => keys == "string"
                ? names.EstimateDistinct(Epsilon, Delta, new() { Seed = seed })
                : items.EstimateDistinct(Epsilon, Delta, new() { Seed = seed }))
            .ShouldBeCalibrated(items.Distinct().Count(), Epsilon, Delta);
    }

    [Theory]
    [InlineData(100_000, 500)]
    [InlineData(4_000_000, 60)]
    public void Consecutive_ids_are_calibrated_at_the_defaults(int count, int trials)
    {
        long[] ids = Streams.Sequential(count);
        Trials.Run(trials, seed => ids.EstimateDistinct(options: new() { Seed = seed })).ShouldBeCalibrated(count, 0.01, 0.01);
    }

    [Theory]
    [InlineData(0.25, 0.01, 40)]
    [InlineData(0.25, 0.01, 5000)]
    [InlineData(0.12, 0.2, 5000)]
    public void The_smallest_sketch_is_calibrated(double epsilon, double delta, int count)
    {
        long[] ids = Streams.Sequential(count);
        Trials.Run(3000, seed => ids.EstimateDistinct(epsilon, delta, new() { Seed = seed })).ShouldBeCalibrated(count, epsilon, delta);
    }

    [Fact]
    public void The_error_and_the_bias_match_the_theory()
    {
        const int Count = 50_000;
        long[] ids = Streams.Sequential(Count);
        double[] errors = Trials.Run(2000, seed => (ids.EstimateDistinct(Epsilon, Delta, new() { Seed = seed }) / Count) - 1);
        double theory = Math.Sqrt(0.1182 / 512);

        errors.Average().Should().BeApproximately(0, Trials.Sigmas * theory / Math.Sqrt(errors.Length));
        Math.Sqrt(errors.Average(error => error * error))
            .Should().BeApproximately(theory, Trials.Sigmas * theory / Math.Sqrt(2 * errors.Length));
    }

    [Fact]
    public void Every_size_around_the_switch_is_calibrated_and_never_below_it()
    {
        int limit = DistinctPlan.For(new(Epsilon, Delta)).ExactLimit;
        long[] ids = Streams.Sequential(10 * limit);
        Estimate[][] runs = Trials.Run(300, seed => ids.Running().EstimateDistinct(Epsilon, Delta, new() { Seed = seed }).ToArray());

        for (int n = limit / 2; n <= ids.Length; n++)
        {
            Estimate[] atN = [.. runs.Select(run => run[n - 1])];
            atN.ShouldBeCalibrated(n, Epsilon, Delta);
            atN.All(estimate => estimate.IsExact == n <= limit && estimate.Value >= Math.Min(n, limit + 1)).Should().BeTrue("n is {0}", n);
        }
    }

    [Fact]
    public void The_check_fails_a_sketch_of_a_quarter_the_size()
    {
        long[] ids = Streams.Sequential(20_000);
        var tooSmall = new DistinctPlan(new Accuracy(Epsilon, Delta), Precision: 7);
        Estimate[] estimates = Trials.Run(600, seed => Execution.FinalDriver.Run(
            ids, new Linq.Measures.KeyMeasure<long, long, DistinctCounter, Estimate>(
                "", id => id, SketchOptions<long>.HasherOf(new() { Seed = seed }), tooSmall, sketch => sketch.Read(), codec: null)));

        estimates.Invoking(all => all.ShouldBeCalibrated(ids.Length, Epsilon, Delta)).Should().Throw<Xunit.Sdk.XunitException>();
    }
}
