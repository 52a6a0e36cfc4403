using System.Globalization;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Statistics;

public class ExtremeDeltaTests
{
    private const int Runs = 1000;

    [Theory]
    [InlineData(0.004, 0.9)]
    [InlineData(0.002, 0.95)]
    [InlineData(0.008, 0.8)]
    [InlineData(0.0118, 0.7)]
    [InlineData(0.0114, 0.6)]
    public void The_default_sketch_keeps_a_loose_promise_for_few_keys(double epsilon, double delta) =>
        ShouldKeep(delta, (keys, seed) => keys.EstimateDistinct(epsilon, delta, new() { Seed = seed }), epsilon);

    [Theory]
    [InlineData(0.004, 0.9)]
    [InlineData(0.012, 0.7)]
    public void So_do_the_bounds_of_LogLog(double epsilon, double delta) => ShouldKeep(
        delta, (keys, seed) => keys.EstimateDistinct(epsilon, delta, new() { Seed = seed, Algorithm = DistinctAlgorithm.LogLog }));

    [Theory]
    [InlineData(0.004, 0.9)]
    [InlineData(0.05, 0.6)]
    public void So_do_net_distinct_counts_and_sets(double epsilon, double delta)
    {
        ShouldKeep(delta, (keys, seed) => keys.EstimateNetDistinct(key => key, _ => 1, epsilon, delta, new() { Seed = seed }), epsilon);
        ShouldKeep(delta, (keys, seed) => keys.ToSetSketch(epsilon, delta, new() { Seed = seed }).Estimate, epsilon);
    }

    // It holds 34 keys in 128 registers, at an epsilon of 0.004 and a delta of 0.9.
    [Fact]
    public void A_stored_sketch_that_is_too_small_for_its_loose_promise_gets_wider_bounds()
    {
        Estimate estimate = DistinctSketch<long>.FromBytes(FixtureTests.Load("distinct-loose")).Estimate;
        Math.Abs(estimate.Value - 34).Should().BeGreaterThan(0.004 * 34);
        estimate.Holds(34).Should().BeTrue();
    }

    [Fact]
    public void No_delta_is_so_small_that_an_estimate_is_certain()
    {
        const double Delta = 1e-20;
        long[] keys = Streams.Sequential(3000);
        var table = new MorrisCounterTable(1, bytesPerCounter: 2, delta: Delta);
        table.Add(0, 1_000_000);
        Estimate[] estimates =
        [
            .. Enum.GetValues<DistinctAlgorithm>().Select(one => keys.EstimateDistinct(0.9, Delta, new() { Algorithm = one })),
            .. Enum.GetValues<CountAlgorithm>().Select(one => keys.ApproxCount(0.9, Delta, new() { Algorithm = one })),
            .. Enum.GetValues<F2Algorithm>().Select(one => keys.EstimateF2(0.9, Delta, new() { Algorithm = one })),
            keys.EstimateMoment(3, 16, Delta), keys.EstimateMoment(0.5, 16, Delta), keys.ToSetSketch(0.9, Delta).Estimate, table[0],
            keys.EstimateNetDistinct(key => key, _ => 1, 0.9, Delta), keys.EstimateJoinSize(keys, key => key, key => key, 0.9, Delta),
        ];

        estimates.Should().OnlyContain(e => e.Confidence < 1 && !e.ToString(null, CultureInfo.InvariantCulture).Contains("(100%)"));
    }

    private static void ShouldKeep(double delta, Func<long[], ulong, Estimate> run, double epsilon = double.PositiveInfinity)
    {
        int allowed = Trials.MostMisses(Runs, delta);
        allowed.Should().BeLessThan(Runs, "too few trials could never show a fault");
        foreach (int count in (int[])[8, 20, 34, 38, 55, 76, 130, 260, 520])
        {
            long[] keys = Streams.Sequential(count);
            Trials.Run(Runs, seed => run(keys, seed)).Count(e => !e.Holds(count) || Math.Abs(e.Value - count) > epsilon * count)
                .Should().BeLessThanOrEqualTo(allowed, "there are {0} keys", count);
        }
    }
}
