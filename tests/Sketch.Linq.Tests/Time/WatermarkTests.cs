using Sketch.Linq.Passes;

namespace Sketch.Linq.Tests.Time;

public class WatermarkTests
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly Partition _first = new(0, Standing.Listed);
    private readonly Partition _second = new(1, Standing.Listed);
    private readonly Partition _unlisted = new(2, Standing.Aside);
    private readonly Watermark _watermark;

    public WatermarkTests()
    {
        _watermark = new([_first, _second, _unlisted], Timeout);
        _watermark.SetTarget(100);
    }

    [Fact]
    public void Time_is_unknown_until_every_listed_partition_has_spoken_and_is_then_the_least()
    {
        _watermark.Hear(_first, 70, default);
        (_watermark.Time, _watermark.TimeSoFar, _watermark.Furthest, _watermark.Slowest).Should().Be((null, 70, 70, _second));
        _watermark.Hear(_second, 30, default);
        (_watermark.Time, _watermark.Furthest).Should().Be((30, 70));
    }

    [Fact]
    public void The_target_is_reached_by_the_last_partition_to_get_there()
    {
        _watermark.Hear(_first, 500, default).Should().BeFalse();
        _watermark.Hear(_first, 600, default).Should().BeFalse();
        _watermark.Hear(_second, 99, default).Should().BeFalse();
        (_first.FastUntil > 600, _second.FastUntil).Should().Be((true, 100));
        _watermark.Hear(_second, 100, default).Should().BeTrue();
    }

    [Fact]
    public void Time_does_not_go_back_for_a_partition_that_joins_but_waits_for_it()
    {
        _watermark.Hear(_first, 50, default);
        _watermark.Hear(_second, 60, default);
        _watermark.Hear(_unlisted, 10, default);
        _watermark.Hear(_first, 80, default);
        (_watermark.Time, _unlisted.Standing).Should().Be((50, Standing.Joined));
    }

    [Fact]
    public void A_silent_partition_is_left_out_until_it_speaks_again()
    {
        _watermark.Hear(_first, 20, default);
        _watermark.Hear(_second, 90, Timeout / 2);
        _watermark.LeaveOutSilent(Timeout);
        (_watermark.Time, _watermark.NextIdle).Should().Be((90, 1.5 * Timeout));

        _watermark.Hear(_first, 95, Timeout);
        _watermark.Hear(_second, 99, Timeout);
        _watermark.Time.Should().Be(95);
    }

    [Fact]
    public void An_idle_source_drifts_from_its_latest_time_or_without_one_to_the_clock()
    {
        _watermark.Drift(new(5), clock: 40);
        (_watermark.Time, _watermark.SilenceAtTarget(new(5)).Ticks).Should().Be((40, 65));

        _watermark.Hear(_first, 60, default);
        _watermark.Hear(_second, 70, default);
        _watermark.Drift(new(5), clock: 1000);
        (_watermark.Time, _watermark.SilenceAtTarget(new(5)).Ticks).Should().Be((65, 40));
    }
}
