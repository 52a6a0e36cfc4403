namespace Sketch.Linq.Tests.Gauges;

public class GaugeRaceTests : GaugeTest
{
    private const int Threads = 4;

    [Fact]
    public void A_record_that_has_found_its_series_as_it_expires_is_not_lost()
    {
        DistinctGauge<long> gauge = Create();
        gauge.Record(1, Tag("route", new Route()));
        gauge.Record(2, Tag("route", new Route(WhenCompared: () =>
        {
            Clock.Advance(Window);
            ShouldShow(gauge);
        })));

        ShouldShow(gauge, ("route=home", 1));
    }

    [Fact]
    public async Task Threads_that_race_for_the_last_series_all_get_it()
    {
        DistinctGauge<long> gauge = Create(limit: 20);
        using var rounds = new Barrier(Threads, _ =>
        {
            Scrape(gauge).Should().HaveCount(21).And.Contain(Overflow, 2 * Threads).And.OnlyContain(
                series => series.Key == Overflow || series.Value == Threads);
            Clock.Advance(Window);
        });

        await OnThreads(thread =>
        {
            for (int round = 0; round < 100; round++)
            {
                for (int route = 0; route < 22; route++)
                {
                    gauge.Record((route * Threads) + thread, Tag("route", route));
                }

                rounds.SignalAndWait(TimeSpan.FromMinutes(1)).Should().BeTrue();
            }
        });
    }

    [Fact]
    public async Task Threads_with_scrapes_and_steps_going_on_equal_one_pass()
    {
        // It is full, so a record that missed its series during a turn would show as overflow.
        DistinctGauge<long> gauge = Create(limit: 199);
        long[] users = Streams.Random(400_000);
        await OnThreads(thread =>
        {
            for (int i = thread; i < users.Length; i += Threads)
            {
                gauge.Record(users[i], Tag("route", i % 199));
                gauge.Record(users[i]);
                if (i % 22_000 == 0)
                {
                    Clock.Advance(Step);
                }
                else if (i % 22_001 == 0)
                {
                    Scrape(gauge).Should().ContainKey("");
                }
            }
        });

        // The routes are small enough to be exact, so one lost record would show.
        ShouldShow(gauge, [
            ("", (long)Math.Round(users.EstimateDistinct().Value)),
            .. Enumerable.Range(0, users.Length).CountBy(i => i % 199).Select(route => ($"route={route.Key}", (long)route.Value))]);
    }

    private static Task OnThreads(Action<int> work) => Task.WhenAll(
        Enumerable.Range(0, Threads).Select(thread => Task.Factory.StartNew(() => work(thread), TaskCreationOptions.LongRunning)));

    // Its comparison runs between finding a series and adding to it.
    private sealed record Route(Action? WhenCompared = null)
    {
        public bool Equals(Route? other)
        {
            other?.WhenCompared?.Invoke();
            return other is not null;
        }

        public override int GetHashCode() => 0;

        public override string ToString() => "home";
    }
}
