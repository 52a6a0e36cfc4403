namespace Sketch.Linq.Tests.Sketches;

/// <summary>Equal counts that shared their coin tosses would all have one error, which no sum would average out.</summary>
public class OwnRandomSeedTests
{
    private const int Parts = 200;
    private const int Each = 50_000;
    private static readonly IEnumerable<int> Items = Enumerable.Range(0, Parts * Each);

    [Theory]
    [InlineData(CountAlgorithm.Morris)]
    [InlineData(CountAlgorithm.AveragedMorris)]
    public void Groups_err_independently(CountAlgorithm algorithm) =>
        ShouldBeIndependent(Items.PerKey(i => i % Parts).ApproxCount(0.1, options: new() { Algorithm = algorithm }).Values);

    [Theory]
    [InlineData(CountAlgorithm.Morris)]
    [InlineData(CountAlgorithm.AveragedMorris)]
    public void Tumbling_windows_err_independently(CountAlgorithm algorithm) =>
        ShouldBeIndependent(Items.Rolling(Each).ApproxCount(0.1, options: new() { Algorithm = algorithm }).Select(w => w.Estimate));

    [Fact]
    public void Sliding_windows_that_share_no_step_err_independently() => ShouldBeIndependent(
        Items.Rolling(Each, Each / 2).ApproxCount(0.1).Where(w => w.End % Each == 0).Select(w => w.Estimate));

    [Fact]
    public void Windows_by_event_time_err_independently() => ShouldBeIndependent(
        Items.Rolling(i => DateTimeOffset.UnixEpoch.AddMinutes(i / Each), TimeSpan.FromMinutes(1))
            .ApproxCount(0.1).Select(w => w.Estimate));

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void Groups_within_windows_err_independently(int groups) => ShouldBeIndependent(
        Items.Rolling(groups * Each).Measure(w => w.PerKey(i => i % groups, g => g.ApproxCount(0.1))).SelectMany(w => w.Value.Values));

    [Fact]
    public void The_kept_counters_of_groups_err_independently() => ShouldBeIndependent(
        Items.Measure(w => w.PerKey(i => i % Parts, g => g.ToMorrisCounter(0.1))).Values.Select(counter => counter.Estimate));

    private static void ShouldBeIndependent(IEnumerable<Estimate> estimates)
    {
        double[] errors = [.. estimates.Select(estimate => (estimate.Value / Each) - 1)];
        double deviation = Math.Sqrt(errors.Average(error => error * error));

        errors.Should().HaveCount(Parts);
        Math.Abs(errors.Average()).Should().BeLessThan(Math.Min(0.01, Trials.Sigmas * deviation / Math.Sqrt(Parts)));
    }
}
