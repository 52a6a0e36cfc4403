namespace Sketch.Linq.Tests.Checkpoints;

public class ManyOpenStepsTests
{
    [Fact]
    public void A_part_that_is_added_to_30_000_open_steps_makes_the_windows_of_their_periods_partial()
    {
        var w = new MeasureBuilder<int>();
        Measure<int, long> count = w.Count().Named("count");
        TimeWindows totals = TimeWindows.Of(TimeSpan.FromSeconds(1)).Cumulative(TimeWindows.Of(TimeSpan.FromSeconds(40_000)))
            .WithAllowedLateness(Timeout.InfiniteTimeSpan);
        byte[]? saved = null;
        _ = Windows(0, 30_000).Measure(_ => count).First();

        Windows(30_000, 20_000).Measure(_ => count.Zip(w.Count().Named("new"))).SkipLast(1).Select(window => window.IsPartial)
            .Should().Equal(Enumerable.Range(0, 49_999).Select(second => second < 40_000));

        EstimateQuery<int, IEnumerable<WindowEstimate<DateTimeOffset>>> Windows(int first, int length) => Enumerable.Range(first, length)
            .Rolling(second => DateTimeOffset.UnixEpoch.AddSeconds(second), totals).Checkpoint(saved, c => saved = c.Bytes, long.MaxValue);
    }
}
