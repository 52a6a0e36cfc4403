namespace Sketch.Linq.Tests.Gauges;

public class GaugeWindowTests : GaugeTest
{
    [Fact]
    public void A_key_counts_until_its_step_leaves_the_window()
    {
        DistinctGauge<long> gauge = Create();
        gauge.Record(1);
        Clock.Advance(Step - TimeSpan.FromTicks(1));
        gauge.Record(2);
        Clock.Advance(TimeSpan.FromTicks(1));
        gauge.Record(1);
        Clock.Advance(Window - Step - TimeSpan.FromTicks(1));
        ShouldShow(gauge, ("", 2));

        Clock.Advance(TimeSpan.FromTicks(1));
        ShouldShow(gauge, ("", 1));

        Clock.Advance(Step);
        ShouldShow(gauge, ("", 0));
    }

    [Theory]
    [InlineData(0.01, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.02, 150)]
    [InlineData(0.5, 150)]
    public void Every_series_equals_one_pass_over_its_window(double epsilon, int split)
    {
        DistinctGauge<long> gauge = Meter.CreateDistinctGauge<long>(
            "users",
            TimeWindows.Of(Window, Step / split),
            epsilon: epsilon,
            options: new() { TimeProvider = Clock, Seed = 7, CardinalityLimit = 100 });
        var random = new Random(1);
        List<(int Step, long Route, long User)> records = [];
        for (int round = 0, step = 0; round < 60; round++)
        {
            foreach (long route in Streams.Zipf(random.Next(3) * 4000, keys: 30, exponent: 3, seed: round))
            {
                records.Add((step, route, random.Next(100_000)));
                gauge.Record(records[^1].User, Tag("route", route));
            }

            records.RemoveAll(record => record.Step <= step - 20);
            Scrape(gauge).Where(series => series.Value != 0).ToDictionary().Should().Equal(
                records.GroupBy(record => record.Route, record => record.User).ToDictionary(
                    users => $"route={users.Key}",
                    users => (long)Math.Round(users.EstimateDistinct(epsilon, options: new() { Seed = 7 }).Value)));

            int steps = round == 40 ? 25 : random.Next(4);
            step += steps;
            Clock.Advance(steps * Step);
        }
    }

    [Fact]
    public void A_calendar_gauge_starts_again_at_local_midnight()
    {
        TimeWindows days = TimeWindows.Days(TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"));
        DistinctGauge<string> gauge = Meter.CreateDistinctGauge<string>("today", days, options: new() { TimeProvider = Clock });
        gauge.Record("ann");
        Clock.Advance(new TimeSpan(10, 59, 59));
        gauge.Record("bob");
        ShouldShow(gauge, ("", 2));

        Clock.Advance(TimeSpan.FromSeconds(1));
        gauge.Record("bob");
        ShouldShow(gauge, ("", 1));
    }

    [Fact]
    public void A_clock_that_goes_back_loses_nothing()
    {
        DistinctGauge<long> gauge = WithThirdKeyADayBack();
        ShouldShow(gauge, ("", 3));

        Clock.AdjustTime(Clock.GetUtcNow() + TimeSpan.FromDays(1) + Step);
        ShouldShow(gauge, ("", 3));
    }

    [Fact]
    public void Keys_still_expire_if_the_clock_stays_back()
    {
        DistinctGauge<long> gauge = WithThirdKeyADayBack();
        Clock.Advance(Window + Step);
        ShouldShow(gauge, ("", 2));

        Clock.Advance(Window);
        ShouldShow(gauge, ("", 0));
    }

    [Fact]
    public void The_system_clock_expires_keys_too()
    {
        DistinctGauge<long> gauge = Meter.CreateDistinctGauge<long>("users", TimeSpan.FromMilliseconds(20));
        DistinctGauge<long> longer = Meter.CreateDistinctGauge<long>("longer", TimeSpan.FromDays(1));
        gauge.Record(1);
        longer.Record(1);

        SpinWait.SpinUntil(() => Scrape(gauge).GetValueOrDefault("") == 0, TimeSpan.FromMinutes(1)).Should().BeTrue();
        ShouldShow(longer, ("", 1));
    }

    private DistinctGauge<long> WithThirdKeyADayBack()
    {
        DistinctGauge<long> gauge = Create();
        gauge.Record(1);
        Clock.Advance(Step);
        gauge.Record(2);
        Clock.AdjustTime(Clock.GetUtcNow() - TimeSpan.FromDays(1));
        gauge.Record(3);
        return gauge;
    }
}
