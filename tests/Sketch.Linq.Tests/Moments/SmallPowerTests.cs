using System.Reactive.Linq;
using Sketch.Linq.Sketches.Moments;
using Sketch.Linq.Tests.Classic;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Moments;

public class SmallPowerTests
{
    private const double Delta = 0.05;
    private static readonly long[] Keys = Streams.Zipf(3000, 2000);

    [Theory]
    [InlineData(1e-300)]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void The_bounds_hold_and_are_narrower_than_the_variance_alone_allows(double k)
    {
        const int Samples = 256;
        double truth = Streams.Moment(Keys, k);
        double byChebyshev = Math.Sqrt(Keys.Length * truth / (Samples * Delta));

        Estimate[] estimates = Trials.Run(500, seed => Keys.EstimateMoment(k, Samples, Delta, new() { Seed = seed }));

        estimates.ShouldHold(truth, Delta);
        estimates.Select(estimate => estimate.Value).ShouldHaveMean(truth);
        estimates.Should().OnlyContain(e => !e.IsExact && e.UpperBound - e.LowerBound < 2 * byChebyshev);
    }

    [Fact]
    public void The_check_fails_bounds_for_sixteen_times_the_samples()
    {
        var plan = new MomentPlan(K: 0.1, Samples: 16 * 64, Delta, Seed: 0);
        Trials.Run(300, seed => plan.Certify(Keys.EstimateMoment(0.1, 64, Delta, new() { Seed = seed }), Keys.Length))
            .Invoking(all => all.ShouldHold(Streams.Moment(Keys, 0.1), Delta)).Should().Throw<Xunit.Sdk.XunitException>();
    }

    [Fact]
    public void Rare_keys_that_most_runs_miss_behind_a_heavy_one_are_still_within_the_bounds()
    {
        long[] keys = [.. Streams.Sequential(100), .. new long[20_000]];
        double truth = Streams.Moment(keys, 0.1);

        Estimate[] estimates = Trials.Run(200, seed => keys.EstimateMoment(0.1, samples: 32, Delta, new() { Seed = seed }));

        estimates.Count(estimate => estimate.Value < truth / 10).Should().BeGreaterThan(100);
        estimates.ShouldHold(truth, Delta);
        estimates.Should().OnlyContain(e => e.LowerBound >= Math.Pow(keys.Length, 0.1) && e.LowerBound <= e.Value);
    }

    // All 100 samples are 1,000, and a coin gives that with a chance of (F / 1,000)^100.
    [Fact]
    public void Distinct_keys_give_their_count_and_the_bound_of_a_coin()
    {
        Estimate estimate = Streams.Sequential(1000).EstimateMoment(0.5, samples: 100, Delta);

        estimate.Should().BeEquivalentTo(new { Value = 1000, UpperBound = 1000, IsExact = false });
        estimate.LowerBound.Should().BeApproximately(1000 * Math.Pow(Delta / 2, 0.01), 1e-9);
    }

    [Fact]
    public async Task Every_source_gives_the_same_estimate()
    {
        Estimate expected = Keys.EstimateMoment(0.5, 64);

        Keys.Running().EstimateMoment(0.5, 64).Last().Should().Be(expected);
        (await Keys.ToAsyncEnumerable().EstimateMomentAsync(0.5, 64)).Should().Be(expected);
        (await Keys.ToObservable().EstimateMoment(0.5, 64)).Should().Be(expected);
    }

    [Fact]
    public void The_worst_case_is_to_count_exactly() => MomentSamples.WorstCase(0.5, distinctKeys: 1234, epsilon: 0.1).Should().Be(1234);
}
