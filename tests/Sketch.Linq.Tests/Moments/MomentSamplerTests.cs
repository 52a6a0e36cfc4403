using Sketch.Linq.Sketches.Moments;
using Sketch.Linq.Tests.Classic;

namespace Sketch.Linq.Tests.Moments;

public class MomentSamplerTests
{
    // Order matters: heavy keys that come first are sampled from the exact counts, and ones that come last by replacement.
    [Theory]
    [InlineData(3, 0)]
    [InlineData(3, 1)]
    [InlineData(3, -1)]
    [InlineData(1.5, 0)]
    [InlineData(0.5, 1)]
    [InlineData(0.2, -1)]
    public void The_mean_is_Fk_and_the_samples_are_independent(double k, int order)
    {
        const int Samples = 8;
        long[] keys = [.. Streams.Zipf(120, 40).OrderBy(key => key * order)];
        double truth = Streams.Moment(keys, k);
        double meanSquare = keys.CountBy(key => key).SelectMany(key => Enumerable.Range(1, key.Value))
            .Average(tail => Math.Pow(keys.Length * (Math.Pow(tail, k) - Math.Pow(tail - 1, k)), 2));

        Estimate[] estimates = Trials.Run(8000, seed => keys.EstimateMoment(k, Samples, options: new() { Seed = seed }));

        estimates.Select(estimate => estimate.Value).ToArray().ShouldHaveMeanAndVariance(truth, (meanSquare - (truth * truth)) / Samples);
    }

    [Fact]
    public void The_bounds_are_where_Chebyshev_s_inequality_is_just_met()
    {
        Estimate estimate = new MomentPlan(K: 3, Samples: 4096, Delta: 0.05, Seed: 0).Certify(mean: 1e12, items: 100_000);

        new[] { estimate.LowerBound, estimate.UpperBound }.Should().OnlyHaveUniqueItems().And.AllSatisfy(bound =>
            Math.Abs(1e12 - bound).Should().BeApproximately(Math.Sqrt(3 * 100_000 * Math.Pow(bound, 5.0 / 3) / (4096 * 0.05)), 1e3));
    }

    [Fact]
    public void A_spike_that_most_runs_miss_is_still_within_the_bounds()
    {
        long[] keys = [.. Streams.Sequential(5000), .. new long[40]];

        Estimate[] estimates = Trials.Run(100, seed => keys.EstimateMoment(4, samples: 32, 0.05, new() { Seed = seed }));

        estimates.Count(estimate => estimate.Value == keys.Length).Should().BeGreaterThan(50);
        estimates.ShouldHold(Streams.Moment(keys, 4), 0.05);
    }

    [Fact]
    public void Distinct_keys_give_their_count() =>
        Streams.Sequential(1000).EstimateMoment(2.5, samples: 100)
            .Should().BeEquivalentTo(new { Value = 1000, LowerBound = 1000, IsExact = false });

    [RealDataFact]
    public void On_Shakespeare_the_interval_holds_F3_when_it_has_to_sample()
    {
        const double F3 = 73_627_397_573_603;
        RealData.ShakespeareWords.EstimateMoment(3).Should().Be(Estimate.Exact(F3));

        Estimate[] estimates = Trials.Run(10, seed => RealData.ShakespeareWords.EstimateMoment(3, 8192, 0.05, new() { Seed = seed }));

        estimates.Should().OnlyContain(e => !e.IsExact && e.Holds(F3) && e.UpperBound / e.LowerBound < 2.5);
    }
}
