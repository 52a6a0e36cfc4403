using System.Reactive.Linq;
using System.Reactive.Subjects;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Time;

public class LiveTimeTests
{
    private const int Day = 86_400;
    private static readonly TimeWindows Minutes = TimeWindows.Of(TimeSpan.FromMinutes(1));

    [Fact]
    public Task One_fast_clock_silences_nothing_and_its_row_is_kept() => Rig.Both(Minutes, byEventTime: true, rig =>
    {
        rig.Send(Day);
        for (int minute = 0; minute < 10; minute++, rig.Wait(60))
        {
            rig.Send();
        }

        rig.Results.Should().Equal(Enumerable.Range(0, 9).Select(minute => (60.0 * (minute + 1), 60.0 * minute, 1L, false)));
        rig.End();
        rig.Results[9..].Should().Equal((600, 540, 1, true), (600, Day, 1, true));
        (rig.Late, rig.Early).Should().Be((0, 0));
    });

    [Fact]
    public Task A_row_that_waited_counts_when_time_reaches_it() => Rig.Both(Minutes, byEventTime: true, rig =>
    {
        rig.Send(600);
        rig.Wait(600);
        rig.Send();
        rig.Send(60);
        rig.Results.Should().Equal((600, 600, 2, false));
    });

    [Fact]
    public Task Past_a_thousand_steps_ahead_items_count_as_early() => Rig.Both(Minutes, byEventTime: true, rig =>
    {
        for (int day = 1; day <= 1500; day++)
        {
            rig.Send(day * Day);
        }

        rig.Send(Day);
        rig.Send();
        rig.Send(60);
        (rig.Results.Count, rig.Early).Should().Be((1, 500));
        rig.End();
        rig.Results.Sum(result => result.Count).Should().Be(1003);
    });

    [Fact]
    public Task An_idle_source_closes_its_window_and_a_straggler_is_counted() =>
        Rig.Both(Minutes with { IdleTimeout = TimeSpan.FromSeconds(30) }, byEventTime: true, rig =>
        {
            rig.Wait(45);
            rig.Send();
            rig.Send();
            rig.Send();
            rig.Wait(600);
            rig.Results.Should().Equal((75, 0, 3, false));

            rig.Send(-600);
            rig.End();
            (rig.Results[^1], rig.Late).Should().Be(((645, 600, 0, true), 1));
        });

    [Fact]
    public Task Idle_time_goes_on_from_the_last_timestamp_and_stops_when_items_come() =>
        Rig.Both(Minutes with { IdleTimeout = TimeSpan.FromSeconds(10), IncludeEmpty = true }, byEventTime: true, rig =>
        {
            for (int i = 0; i < 20; i++, rig.Wait(9))
            {
                rig.Send(-Day - (9 * i));
            }

            rig.Results.Should().BeEmpty();
            rig.Wait(120);
            rig.Results.Should().Equal((231, -Day, 20, false), (291, 60 - Day, 0, false));
        });

    [Fact]
    public Task A_producer_that_is_always_ahead_gets_its_windows_as_the_clock_passes_them() => Rig.Both(Minutes, byEventTime: true, rig =>
    {
        for (int minute = 0; minute < 10; minute++)
        {
            rig.Send(360);
            rig.Wait(60);
        }

        rig.Results.Should().Equal((420, 360, 1, false), (480, 420, 1, false), (540, 480, 1, false));
    });

    [Fact]
    public Task Rows_from_a_fast_clock_never_hurry_a_source_that_lags() => Rig.Both(Minutes, byEventTime: true, rig =>
    {
        for (int minute = 0; minute < 20; minute++)
        {
            rig.Send(-3600);
            rig.Send(-3600);
            rig.Send(360);
            rig.Wait(60);
        }

        (rig.Late, rig.Results.Count).Should().Be((0, 19));
    });

    [Fact]
    public Task A_producer_that_is_always_ahead_still_gets_its_windows_with_an_idle_timeout() =>
        Rig.Both(Minutes with { IdleTimeout = TimeSpan.FromSeconds(30) }, byEventTime: true, rig =>
        {
            for (int i = 0; i < 80; i++, rig.Wait(10))
            {
                rig.Send(600);
            }

            rig.Results.Should().Equal((660, 600, 6, false), (720, 660, 6, false), (780, 720, 6, false));
        });

    [Fact]
    public async Task A_slow_consumer_does_not_make_its_source_idle()
    {
        var clock = new FakeTimeProvider(Rig.Begin.AddHours(1));
        long late = 0, counted = 0;
        IAsyncEnumerable<int> seconds = new Probe<int>(Enumerable.Range(0, 300), yields: true);
        await foreach (var window in seconds
            .Rolling(s => Rig.Begin.AddSeconds(s), Minutes with { IdleTimeout = TimeSpan.FromSeconds(5) }, clock)
            .Measure(w => w.Count()))
        {
            clock.Advance(TimeSpan.FromMinutes(10));
            (late, counted) = (late + window.LateItems, counted + window.Value);
        }

        (late, counted).Should().Be((0, 300));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task Reports_show_the_unfinished_window_and_change_no_finished_one(bool byEventTime) => Rig.Both(
        TimeWindows.Of(TimeSpan.FromMinutes(2), TimeSpan.FromMinutes(1)) with { ReportEvery = TimeSpan.FromSeconds(50) },
        byEventTime,
        rig =>
        {
            rig.Wait(1);
            for (int i = 0; i < 8; i++, rig.Wait(20))
            {
                rig.Send();
            }

            double lag = byEventTime ? 1 : 0;
            rig.Results.Should().Equal(
                (50, -60, 3, true), (60 + lag, -60, 3, false), (100, 0, 5, true), (120 + lag, 0, 6, false), (150, 60, 5, true));
        });

    [Fact]
    public Task A_report_covers_the_latest_steps_while_lateness_keeps_earlier_ones_open() => Rig.Both(
        TimeWindows.Of(TimeSpan.FromMinutes(3), TimeSpan.FromMinutes(1))
            with
        { ReportEvery = TimeSpan.FromSeconds(390), AllowedLateness = TimeSpan.FromSeconds(50) },
        byEventTime: true,
        rig =>
        {
            for (int minute = 0; minute < 7; minute++, rig.Wait(60))
            {
                Enumerable.Range(0, 1 << minute).ToList().ForEach(_ => rig.Send());
            }

            rig.Results.Single(result => result.IsPartial).Should().Be((390, 240, 16 + 32 + 64, true));
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task By_the_clock_windows_align_to_the_calendar(bool includeEmpty) =>
        Rig.Both(TimeWindows.Of(TimeSpan.FromSeconds(7)) with { IncludeEmpty = includeEmpty }, byEventTime: false, rig =>
        {
            double edge = 7 - (Rig.Begin.ToUnixTimeSeconds() % 7);
            rig.Send();
            rig.Wait((int)edge + 7);
            rig.Send();
            rig.End();

            (double, double, long Count, bool)[] all =
                [(edge, edge - 7, 1, false), (edge + 7, edge, 0, false), (edge + 7, edge + 7, 1, true)];
            rig.Results.Should().Equal(all.Where(result => includeEmpty || result.Count > 0));
        });

    [Fact]
    public Task Windows_follow_a_wall_clock_that_jumps() => Rig.Both(TimeWindows.Of(TimeSpan.FromHours(1)), byEventTime: false, rig =>
    {
        rig.Send();
        rig.SetWallClock(TimeSpan.FromHours(8));
        rig.Wait(60);
        rig.Send();
        rig.SetWallClock(TimeSpan.FromSeconds(-90));
        rig.Send();
        rig.SetWallClock(TimeSpan.FromHours(-8) + TimeSpan.FromSeconds(90));
        rig.Send();
        rig.Wait(3540);
        rig.Send();
        rig.Wait(3600);

        rig.Results.Should().Equal((60, 0, 1, false), (60, 8 * 3600, 2, true), (3600, 0, 1, true), (7200, 3600, 1, false));
    });

    [Fact]
    public void An_observer_that_pushes_to_its_source_is_served_in_a_loop()
    {
        var scheduler = new TestScheduler();
        using var source = new Subject<int>();
        (int windows, double counted) = (0, 0);
        using IDisposable subscription = source.Rolling(TimeSpan.FromSeconds(1), scheduler).ApproxCount().Subscribe(window =>
        {
            (windows, counted) = (windows + 1, counted + window.Estimate);
            source.OnNext(1);
        });

        scheduler.Sleep(TimeSpan.FromHours(8).Ticks);
        source.OnNext(1);
        source.OnCompleted();

        (windows, counted).Should().Be((28_801, 28_801));
    }

    [Fact]
    public async Task The_real_clock_closes_an_idle_window() =>
        (await Observable.Return(DateTimeOffset.UtcNow).Concat(Observable.Never<DateTimeOffset>())
            .Rolling(t => t, TimeWindows.Of(TimeSpan.FromMilliseconds(50)) with { IdleTimeout = TimeSpan.FromMilliseconds(20) })
            .ApproxCount().FirstAsync().Timeout(TimeSpan.FromMinutes(1))).Estimate.Value.Should().Be(1);
}
