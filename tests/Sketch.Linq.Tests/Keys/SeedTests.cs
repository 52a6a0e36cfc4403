namespace Sketch.Linq.Tests.Keys;

public class SeedTests
{
    [Fact]
    public void The_trials_seeds_give_independent_estimates_of_short_dense_keys()
    {
        byte[][] keys = [.. Enumerable.Range(0, 65_536).Select(i => new byte[] { 1, (byte)(i >> 8), (byte)i })];
        Estimate[] estimates = Trials.Run(40, seed => keys.EstimateDistinct(options: new() { Seed = seed }));

        // Estimates are whole numbers that spread over hundreds, so about one pair of the 780 is equal by chance.
        estimates.DistinctBy(estimate => estimate.Value).Count().Should().BeGreaterThan(30);
        estimates.ShouldBeCalibrated(keys.Length, epsilon: 0.01, delta: 0.01);
    }
}
