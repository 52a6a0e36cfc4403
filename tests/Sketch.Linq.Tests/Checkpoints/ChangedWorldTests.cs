using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Time.Testing;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Storage;
using Sketch.Linq.Tests.Time;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>Restarts across which the zone's name, the settings or the clock have changed.</summary>
public class ChangedWorldTests
{
    private static readonly DateTimeOffset Begin = Rig.Begin;
    private static readonly TimeWindows Seconds = TimeWindows.Of(TimeSpan.FromSeconds(1));

    private byte[]? _saved;

    [Theory]
    [InlineData("Asia/Calcutta", "Asia/Kolkata")]
    [InlineData("W. Europe Standard Time", "Europe/Berlin")]
    [InlineData("UTC", "Etc/UTC")]
    [InlineData("Europe/Paris", "Europe/Berlin")]
    public void A_zone_loads_under_another_name(string storedId, string id)
    {
        (TimeZoneInfo stored, TimeZoneInfo zone) = (Zone(storedId), Zone(id));
        ShouldResume(TimeWindows.Days(stored, 2, 1), TimeWindows.Days(zone, 2, 1));
        ShouldResume(TimeWindows.Months(stored), TimeWindows.Months(zone));
    }

    [Theory]
    [InlineData("Asia/Calcutta", "Asia/Kolkata", "Asia/Kolkata")]
    [InlineData("Europe/Kiev", "Europe/Kyiv", "Europe/Kyiv")]
    [InlineData("US/Eastern", "America/New_York", "America/New_York")]
    [InlineData("India Standard Time", "Asia/Kolkata", "Asia/Kolkata")]
    [InlineData("Eastern Standard Time", "America/Toronto", "America/New_York")]
    [InlineData("Asia/Kashgar", "Asia/Almaty", "Asia/Urumqi")]
    [InlineData("Canada/Eastern", "America/New_York", null)]
    public void A_machine_without_an_old_name_finds_its_zone_and_not_one_that_shares_its_Windows_id(string old, string ours, string? found)
    {
        string[] installed = ["Asia/Kolkata", "Europe/Kyiv", "America/New_York", "America/Toronto", "Asia/Almaty", "Asia/Urumqi"];
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            (Find() is null).Should().Be(old != "Eastern Standard Time", "only a Windows id can be told without the list of old names");
            File.WriteAllLines(
                Path.Combine(folder.FullName, "tzdata.zi"),
                [
                    "# version 2025b", "L Asia/Kolkata Asia/Calcutta", "L Europe/Kyiv Europe/Kiev", "L America/New_York US/Eastern",
                    "L Asia/Urumqi Asia/Kashgar",
                ]);
            Find().Should().Be(found);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string? Find() => new ZoneNames(id => installed.Contains(id) ? Zone(id) : null, folder.FullName).Find(old, Zone(ours))?.Id;
    }

    [Fact]
    public void The_periods_of_a_cumulative_window_must_have_the_same_edges_too()
    {
        ShouldResume(Totals("Europe/Paris"), Totals("Europe/Berlin"));

        // With one item there is only an open step, which is the same hour in both zones.
        _saved = null;
        Count([0], Totals("Asia/Tokyo"));
        Assert.Throws<InvalidDataException>(() => Count([1], Totals("Europe/Berlin"))).Message.Should().Contain("other times");

        static TimeWindows Totals(string id) => TimeWindows.Of(TimeSpan.FromHours(1)).Cumulative(TimeWindows.Days(Zone(id)));
    }

    [Fact]
    public void A_total_since_the_first_item_must_have_begun_at_the_same_time_in_both_zones()
    {
        // Berlin keeps the time of Lagos in winter only.
        int july = (int)(new DateTimeOffset(2023, 7, 1, 12, 0, 0, TimeSpan.Zero) - Begin).TotalSeconds;
        int december = july + (160 * 86_400);
        Count([july, december, december + 86_400], TimeWindows.Days(Zone("Africa/Lagos")).Cumulative());

        Assert.Throws<InvalidDataException>(() => Count([], TimeWindows.Days(Zone("Europe/Berlin")).Cumulative()))
            .Message.Should().Contain("other times");
    }

    [Fact]
    public void The_nameless_local_zone_loads_under_its_name() => ShouldResume(
        TimeWindows.Days(TimeZoneInfo.CreateCustomTimeZone("Local", TimeZoneInfo.Local.GetUtcOffset(Begin), "", "")),
        TimeWindows.Days(TimeZoneInfo.Local));

    [Fact]
    public void Hours_load_in_a_zone_that_moved_by_whole_hours() => ShouldResume(Hours(Zone("Asia/Tokyo")), Hours(Zone("Europe/Berlin")));

    [Fact]
    public void Steps_with_other_edges_are_refused()
    {
        TimeZoneInfo unknown = TimeZoneInfo.CreateCustomTimeZone("Mars/Olympus", TimeSpan.Zero, "", "");
        Refusal(TimeWindows.Days(Zone("Asia/Tokyo")), TimeWindows.Days(Zone("Europe/Berlin"))).Should().Contain("other times");
        Refusal(Hours(Zone("Asia/Kolkata")), Hours(TimeZoneInfo.Utc)).Should().Contain("offset 05:30");
        Refusal(TimeWindows.Days(unknown), TimeWindows.Days(TimeZoneInfo.Utc)).Should().Contain("tzdata-legacy");

        string Refusal(TimeWindows before, TimeWindows after) =>
            Assert.Throws<InvalidDataException>(() => ShouldResume(before, after)).Message;
    }

    [Theory]
    [InlineData(true, 1, 3)]
    [InlineData(false, 1, 90_001)]
    [InlineData(true, 4, 9)]
    [InlineData(false, 4, 90_001)]
    public void Empty_windows_follow_the_settings_of_the_run_that_emits_them(bool wereIncluded, int panes, int windows)
    {
        TimeWindows by = TimeWindows.Of(TimeSpan.FromSeconds(panes), TimeSpan.FromSeconds(1));
        Count([-1, 0], by with { IncludeEmpty = wereIncluded });
        Count([50_000, 90_000], by with { IncludeEmpty = !wereIncluded }).Should().HaveCount(windows);
    }

    [Fact]
    public void A_gap_that_was_saved_half_way_is_filled_only_if_the_next_run_asks()
    {
        TimeWindows by = Seconds with { AllowedLateness = TimeSpan.FromSeconds(10) };
        Count([0, 100], by with { IncludeEmpty = true });
        Count([200], by).Should().HaveCount(2);

        _saved = null;
        Count([0, 100], by);
        Count([200], by with { IncludeEmpty = true }).Should().HaveCount(111);
    }

    [Fact]
    public void The_gaps_before_items_from_the_future_are_not_filled()
    {
        int[] garbage = [.. Enumerable.Range(1, 100).Select(i => 2_000_000_000 + (i * 200_000))];
        Count([0, .. garbage, 3], Seconds with { IncludeEmpty = true }).Select(window => window.Value)
            .Should().Equal([1, 0, 0, 1, .. garbage.Select(_ => 1L)]);
    }

    [Fact]
    public async Task A_sender_that_is_always_ahead_gets_its_windows_across_frequent_restarts()
    {
        var clock = new FakeTimeProvider(Begin);
        List<DateTimeOffset> finished = [];
        for (int run = 0; run < 15; run++)
        {
            finished.AddRange(await AsyncEnumerable.Range(0, 4).Select(_ => Later(clock).AddMinutes(10))
                .Rolling(time => time, TimeWindows.Of(TimeSpan.FromMinutes(1)), clock).Checkpoint(_saved, Save, every: 99)
                .ApproxCount().Where(window => !window.IsPartial).Select(window => window.Start).ToListAsync());
        }

        finished.Should().Equal(Enumerable.Range(11, 49).Select(minute => Begin.AddMinutes(minute)));

        static DateTimeOffset Later(FakeTimeProvider clock)
        {
            clock.Advance(TimeSpan.FromMinutes(1));
            return clock.GetUtcNow();
        }
    }

    [Fact]
    public async Task A_stopwatch_whose_stored_age_is_just_short_of_its_last_step_goes_on()
    {
        long[] fields = [7, Begin.UtcTicks, 1, 99_990_000, 0, 1, 2, 1];
        _saved = StateWriter.Write("rolling, 1 steps of 100000000 ticks: count", writer => Array.ForEach(fields, writer.Number));
        (await AsyncEnumerable.Range(0, 1).Rolling(TimeSpan.FromSeconds(10), timeProvider: new FakeTimeProvider(Begin.AddSeconds(12)))
            .Checkpoint(_saved, Save, 99).Measure(w => w.Count()).SingleAsync()).Value.Should().Be(2);
    }

    [Fact]
    public async Task A_stopwatch_that_was_down_for_years_skips_most_of_its_empty_windows()
    {
        (await Run(Begin)).Should().ContainSingle();
        (await Run(Begin.AddYears(3))).Should().HaveCount(100_002).And.Subject.Last().Start.Should().Be(Begin.AddYears(3));

        ValueTask<List<WindowEstimate<DateTimeOffset>>> Run(DateTimeOffset now) => AsyncEnumerable.Range(0, 1)
            .Rolling(TimeSpan.FromSeconds(1), timeProvider: new FakeTimeProvider(now))
            .Checkpoint(_saved, Save, 9).ApproxCount().ToListAsync();
    }

    [Fact]
    public async Task The_window_of_a_clock_that_was_set_back_comes_again_if_the_loop_left_at_it()
    {
        var clock = new FakeTimeProvider(Begin);
        (await Run(setsBack: 2).FirstAsync()).Should().Be((Begin, 2));

        // The item that showed the change had left the source, so the checkpoint has it too.
        (await Run(setsBack: -1).FirstAsync()).Should().Be((Begin, 3));

        IAsyncEnumerable<(DateTimeOffset, long)> Run(int setsBack) => AsyncEnumerable.Range(0, 3)
            .Select(i =>
            {
                clock.AdjustTime(clock.GetUtcNow().AddDays(i == setsBack ? -1 : 0));
                return i;
            })
            .Rolling(Hours(TimeZoneInfo.Utc), clock).Checkpoint(_saved, Save, 99).Measure(w => w.Count())
            .Select(window => (window.End.AddHours(-1), window.Value));
    }

    [Fact]
    public void Groups_that_would_not_come_back_from_their_JSON_are_refused_when_written()
    {
        ShouldRefuse(new Cell { X = 1, Y = 2 });
        ShouldRefuse(new Label("\ud800"));

        static void ShouldRefuse<T>(T group)
        {
            GroupOptions<T> options = new() { JsonTypeInfo = (JsonTypeInfo<T>)JsonSerializerOptions.Default.GetTypeInfo(typeof(T)) };
            new[] { group }.Running().Checkpoint(null, _ => { }, 1).PerKey(g => g, options: options).ApproxCount()
                .Invoking(results => results.ToList()).Should().Throw<NotSupportedException>().WithMessage("*read back as the same key*");
        }
    }

    [Fact]
    public void Fields_that_no_run_can_have_written_are_refused()
    {
        const string Event = "rolling by event time, 1 steps of 00:00:01 at the offset 00:00:00: count";
        const long None = -1, Huge = 1L << 60;
        long now = DateTimeOffset.UnixEpoch.UtcTicks + 1;

        // Signed fields are doubled, and -1 is the varint of "none".
        Forged.ShouldRefuse(Resume(Event, 1, now, 0, 0, 0, None, 0, 0, Huge, 0), "owes more windows");
        Forged.ShouldRefuse(Resume(Event, 1, now, 0, 0, Huge, None, 0, 0, 0, 0), "outside of the calendar");
        Forged.ShouldRefuse(Resume(Event, 1, now, 0, 0, 2000, None, 0, 0, 0, 0), "time has not reached");
        Resume(Event, 1, now, 0, 0, 0, None, 0, 0, 0, 0).Should().NotThrow();

        byte[] stopwatch = State("running steps of 10000000 ticks: count", 1, DateTimeOffset.MaxValue.UtcTicks, 0, 10_000_000, 0);
        Forged.ShouldRefuse(
            () => AsyncEnumerable.Empty<int>().Running(TimeSpan.FromSeconds(1)).Checkpoint(stopwatch, _ => { }, 1).Measure(w => w.Count()),
            "age");

        byte[] topTwo = State("live, all time: top keys of integer as int32, 1000 kept", 1, 0, 2, 0, 0, 0);
        Forged.ShouldRefuse(() => new MeasureBuilder<int>().EstimateTopKeys(10).ToLive().Merge(topTwo), "another size");

        byte[] coarse = StateWriter.Write("live, all time: distinct at epsilon 0.5 and delta 0.01 of integer", writer =>
        {
            writer.Bytes([1, 0]);
            writer.Sized(Forged.Sketch(SketchKind.Distinct, [9, 1]));
        });
        Forged.ShouldRefuse(() => new MeasureBuilder<int>().EstimateDistinct(0.5).ToLive().Merge(coarse), "another measure");

        static byte[] State(string description, params long[] fields) =>
            StateWriter.Write(description, writer => Array.ForEach(fields, writer.Number));

        static Action Resume(string description, params long[] fields) => () =>
            Array.Empty<DateTimeOffset>().Rolling(t => t, Seconds)
                .Checkpoint(State(description, fields), _ => { }, 1).Measure(w => w.Count());
    }

    private static TimeZoneInfo Zone(string id) => TimeZoneInfo.FindSystemTimeZoneById(id);

    private static TimeWindows Hours(TimeZoneInfo zone) => TimeWindows.Of(TimeSpan.FromHours(3), TimeSpan.FromHours(1), zone);

    private void ShouldResume(TimeWindows before, TimeWindows after)
    {
        int[] seconds = [.. Enumerable.Range(0, 200).Select(i => i * 1800)];
        _saved = null;
        Count(seconds[..99], before);
        List<WindowResult<DateTimeOffset, long>> resumed = Count(seconds[99..], after);
        _saved = null;
        resumed.Should().NotBeEmpty().And.Equal(Count(seconds, after).TakeLast(resumed.Count));

        var clock = new FakeTimeProvider(Begin);
        LiveMeasure<int, long> old = new MeasureBuilder<int>().Count().ToLive(before, clock);
        LiveMeasure<int, long> live = new MeasureBuilder<int>().Count().ToLive(after, clock);
        old.Add(1);
        live.Merge(old.ToBytes());
        live.Read().Should().Be(old.Read());
    }

    private List<WindowResult<DateTimeOffset, long>> Count(int[] seconds, TimeWindows by) =>
        [.. seconds.Rolling(second => Begin.AddSeconds(second), by).Checkpoint(_saved, Save, every: 1000).Measure(w => w.Count())];

    private void Save<T>(QueryCheckpoint<T> checkpoint) => _saved = checkpoint.Bytes;

    private struct Cell
    {
        public int X, Y;
    }

    private sealed record Label(string Text);
}
