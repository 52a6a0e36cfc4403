using System.Reactive.Linq;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Time;

public class ReplayTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeWindows Minutes = TimeWindows.Of(TimeSpan.FromMinutes(1));
    private static readonly TimeWindows AnyOrder = Minutes with { AllowedLateness = Timeout.InfiniteTimeSpan };

    [Fact]
    public void Files_replayed_one_after_another_lose_nothing_in_any_order()
    {
        var windows =
            (from user in "ab" from minute in Enumerable.Range(0, 8 * 1440) select (User: user, Time: Rig.Begin.AddMinutes(minute)))
            .Rolling(row => row.Time, AnyOrder).EstimateDistinct(row => row.User).ToList();

        windows.Should().HaveCount(11_520).And.BeInAscendingOrder(w => w.Start).And.OnlyContain(w => w.Estimate == Estimate.Exact(2));
        windows.FindIndex(w => w.IsPartial).Should().Be(11_519);
    }

    [Fact]
    public void A_gap_is_skipped_unless_empty_windows_are_asked_for()
    {
        DateTimeOffset[] times = [Rig.Begin, Rig.Begin.AddHours(5)];
        TimeWindows hours = TimeWindows.Of(TimeSpan.FromHours(1));
        Count(times, hours).Should().Equal(1, 1);
        Count(times, hours with { IncludeEmpty = true }).Should().Equal(1, 0, 0, 0, 0, 1);
        Count(Enumerable.Reverse(times), hours with { IncludeEmpty = true, AllowedLateness = Timeout.InfiniteTimeSpan })
            .Should().Equal(1, 0, 0, 0, 0, 1);
    }

    [Fact]
    public void A_long_gap_gives_its_empty_windows_lazily_and_up_to_the_limit()
    {
        int reads = 0;
        IEnumerable<WindowResult<DateTimeOffset, int>> windows = new[] { DateTimeOffset.UnixEpoch, Rig.Begin }
            .Rolling(t => t, Minutes with { IncludeEmpty = true }).Measure(w => w.Count().Select(_ => ++reads));

        windows.ElementAt(2).Value.Should().Be(3);
        windows.Count().Should().Be(100_002);
    }

    [Fact]
    public void Timestamps_that_are_all_garbage_take_bounded_memory_and_are_all_accounted_for()
    {
        IEnumerable<DateTimeOffset> garbage = Streams.Random(200_000)
            .Select(bits => new DateTimeOffset((bits & long.MaxValue) % DateTimeOffset.MaxValue.Ticks, default));
        var windows = garbage.Rolling(t => t, Minutes).Measure(w => w.Count()).ToList();

        windows.Count(w => w.IsPartial).Should().Be(1001, "those are the steps that were still in memory");
        windows.Sum(w => w.Value + w.LateItems + w.EarlyItems).Should().Be(200_000);

        Enumerable.Range(0, 1_000_001).Invoking(all => Count(all.Select(minute => Rig.Begin.AddMinutes(-minute)), AnyOrder).First())
            .Should().Throw<InvalidOperationException>().WithMessage("*1,000,000 steps*AllowedLateness*");
    }

    [Fact]
    public void Without_the_guard_a_future_row_moves_time_on()
    {
        DateTimeOffset[] times = [DateTimeOffset.UtcNow.AddDays(1), Rig.Begin];
        Count(times, Minutes).Should().Equal(1, 1);
        times.Rolling(t => t, Minutes with { MaxAhead = null }).ApproxCount().Single().LateItems.Should().Be(1);
    }

    [Fact]
    public void Settings_that_cannot_be_honoured_are_refused_at_the_call()
    {
        DateTimeOffset[] items = [];
        IObservable<DateTimeOffset> live = Observable.Never<DateTimeOffset>();
        (string Cause, Func<object> Call)[] refusals =
        [
            ("IdleTimeout*IEnumerable", () => items.Rolling(t => t, Minutes with { IdleTimeout = Second })),
            ("ReportEvery*IEnumerable", () => items.Rolling(t => t, Minutes with { ReportEvery = Second })),
            ("IdleTimeout*any order", () => live.Rolling(t => t, AnyOrder with { IdleTimeout = Second })),
            ("AllowedLateness*by the clock", () => live.Rolling(AnyOrder)),
            ("IdleTimeout*by the clock", () => live.Rolling(Minutes with { IdleTimeout = Second })),
            ("millisecond", () => live.Rolling(TimeWindows.Of(new(1)))),
            ("1,000,000 steps", () => live.Rolling(t => t, Minutes with { AllowedLateness = TimeSpan.FromDays(700) })),
            ("4 GiB", () => live.Rolling(TimeWindows.Days(TimeZoneInfo.Utc, 1000, 1)).EstimateF2(0.01)),
            ("AllowedLateness must", () => Minutes with { AllowedLateness = -Second }),
            ("MaxAhead must", () => Minutes with { MaxAhead = -Second }),
            ("IdleTimeout must", () => Minutes with { IdleTimeout = TimeSpan.Zero }),
            ("ReportEvery must", () => Minutes with { ReportEvery = Timeout.InfiniteTimeSpan }),
            ("multiple", () => TimeWindows.Months(TimeZoneInfo.Utc, 3, 2)),
            ("more than zero", () => TimeWindows.Days(TimeZoneInfo.Utc, 0)),
            ("size", () => TimeWindows.Weeks(TimeZoneInfo.Utc, size: int.MaxValue)),
            ("firstDay", () => TimeWindows.Weeks(TimeZoneInfo.Utc, (DayOfWeek)7)),
        ];
        refusals.Should().AllSatisfy(refusal => refusal.Call.Should().Throw<ArgumentException>().WithMessage($"*{refusal.Cause}*"));
    }

    [Fact]
    public void Windows_are_values()
    {
        TimeWindows.Of(TimeSpan.FromSeconds(60), zone: TimeZoneInfo.Utc).Should().Be(Minutes).And.NotBe(AnyOrder);
        TimeWindows.Weeks(TimeZoneInfo.Utc).Should().NotBe(TimeWindows.Weeks(TimeZoneInfo.Utc, DayOfWeek.Sunday));
    }

    private static IEnumerable<long> Count(IEnumerable<DateTimeOffset> times, TimeWindows by) =>
        times.Rolling(t => t, by).Measure(w => w.Count()).Select(w => w.Value);
}
