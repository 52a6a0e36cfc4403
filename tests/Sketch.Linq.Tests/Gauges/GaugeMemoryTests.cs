using System.Diagnostics;
using System.Runtime.CompilerServices;
using Sketch.Linq.Tests.Live;

namespace Sketch.Linq.Tests.Gauges;

public class GaugeMemoryTests : GaugeTest
{
    [Fact]
    public void Recording_allocates_nothing_even_past_the_limit()
    {
        DistinctGauge<string> gauge = Meter.CreateDistinctGauge<string>(
            "users", Window, options: new() { TimeProvider = Clock, CardinalityLimit = 3 });
        string[] users = [.. Enumerable.Range(0, 30_000).Select(i => $"user{i}")];
        KeyValuePair<string, object?> a = Tag("a", 1), b = Tag("b", "x"), c = Tag("c", null);

        // Early rounds grow the sketches, and a round on a new processor makes its buffers.
        long[] allocated = [.. users.Chunk(2000).Select(round =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (string user in round)
            {
                gauge.Record(user);
                gauge.Record(user, a);
                gauge.Record(user, b, a);
                gauge.Record(user, a, b, c);
                gauge.Record(user, new TagList { c, b, a });
                gauge.Record(user, Tag("route", user));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        })];
        allocated.Min().Should().Be(0);
    }

    [Fact]
    public void Memory_is_flat_over_ten_times_the_requests_with_no_scrape()
    {
        DistinctGauge<long> gauge = Create(limit: 50);
        long user = 0;
        long first = HeldAfter(windows: 2);

        first.Should().BeGreaterThan(20 * 32_768, "the overflow series is dense in every step");
        HeldAfter(windows: 18).Should().BeCloseTo(first, (ulong)first / 100);

        long HeldAfter(int windows)
        {
            for (int step = 0; step < 20 * windows; step++)
            {
                Clock.Advance(Step);
                for (int request = 0; request < 2500; request++)
                {
                    gauge.Record(++user, Tag("route", user));
                }
            }

            return HeldBytes.Of(gauge);
        }
    }

    [Theory]
    [InlineData(10, 10_000)]
    [InlineData(3000, 201 * 32_768)]
    public void A_long_window_holds_its_keys_and_not_its_steps(int keys, long mostBytes)
    {
        DistinctGauge<long> gauge = Meter.CreateDistinctGauge<long>(
            "users", TimeWindows.Of(1440 * Step, Step), options: new() { TimeProvider = Clock, CardinalityLimit = 1 });
        for (int step = 0; step < 1500; step++, Clock.Advance(Step))
        {
            Array.ForEach(Streams.Sequential(keys), key => gauge.Record(key));
        }

        HeldBytes.Of(gauge).Should().BeLessThan(mostBytes);
    }

    [Fact]
    public void An_idle_tag_set_is_let_go_with_no_scrape()
    {
        DistinctGauge<long> gauge = Create();
        WeakReference value = RecordNewTag(gauge);
        IsHeld(value).Should().BeTrue();

        Clock.Advance(Window);
        gauge.Record(1);
        IsHeld(value).Should().BeFalse();
        GC.KeepAlive(gauge);
    }

    [Fact]
    public void It_ends_with_its_meter()
    {
        DistinctGauge<long> gauge = Create();
        WeakReference before = RecordNewTag(gauge);
        Scrape(gauge).Should().ContainSingle();
        Meter.Dispose();
        DistinctGauge<long> late = Meter.CreateDistinctGauge<long>("late", Window);

        new[] { before, RecordNewTag(gauge), RecordNewTag(late) }.Should().NotContain(value => IsHeld(value));
        ShouldShow(gauge);
        ShouldShow(late);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference RecordNewTag(DistinctGauge<long> gauge)
    {
        object value = new();
        gauge.Record(1, Tag("route", value));
        return new(value);
    }

    private static bool IsHeld(WeakReference value)
    {
        GC.Collect();
        return value.IsAlive;
    }
}
