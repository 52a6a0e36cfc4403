using CsCheck;
using Sketch.Linq.Tests.Checkpoints;
using Sketch.Linq.Tests.Measures;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>A sliding window has the very bits that the final operator gives for its items, whatever it has held before.</summary>
public class SameAsFinalTests
{
    private const long Second = TimeSpan.TicksPerSecond;

    // The nested measures need keys up to 300. They count 32 or 64 keys exactly, and sample about 40.
    private static readonly Gen<Traffic> ForNested =
        Gen.Select(Gen.Int[2, 9], Gen.OneOfConst(32, 32, 40, 64), (length, limit) => new Traffic(length, limit, Keys: 301));

    public static TheoryData<string> Edges { get; } = [.. EdgeMeasures.All.Keys];

    [Theory, MemberData(nameof(Edges)), Trait(Traits.Category, Traits.Kernel)]
    public void Each_slider_follows_its_items_across_its_limits(string name)
    {
        (RandomMeasure measure, int limit) = EdgeMeasures.All[name];
        Gen.Select(Gen.OneOfConst(2, 3, 5, 12, 40), Gen.Int).ForAll(
            input =>
            {
                var random = new Random(input.Item2);
                ShouldFollow(measure, input.Item1, new Traffic(input.Item1, limit).Draw(random, phases: 12), random);
            },
            cases: limit < 100 ? 16 : 6);
    }

    [Fact]
    public void Nested_measures_follow_their_items_across_their_limits() =>
        Gen.Select(RandomMeasure.WithOracle, ForNested, Gen.Int).ForAll(
            input =>
            {
                (RandomMeasure measure, Traffic traffic, int seed) = input;
                var random = new Random(seed);
                ShouldFollow(measure, traffic.Length, traffic.Draw(random, phases: 6), random);
            },
            cases: 150);

    // A distinct count keeps its first few dozen dense steps whole, and feeds the rest to its registers.
    [Fact]
    public void A_window_can_have_more_dense_steps_than_it_keeps_whole()
    {
        IEnumerable<(long, Item[])> steps = Enumerable.Range(0, 360).Select(at => (
            (long)at,
            Enumerable.Range(at * 150, at < 240 ? 200 : at % 2).Select(key => new Item(key, key, 0, default)).ToArray()));
        ShouldFollow(EdgeMeasures.All["rare hashes"].Measure, length: 100, steps, new(1));
    }

    // The window never has few keys, so its registers last while the step numbers grow by more than an int can hold.
    [Theory]
    [InlineData(-1_200_000_000)]
    [InlineData(4_000_000_000_000_000_000)]
    public void A_window_can_live_for_billions_of_steps(long start)
    {
        IEnumerable<(long, Item[])> steps = Enumerable.Range(0, 7000).Select(at => (
            start + (at * 333_333L),
            Enumerable.Range(at * 17, 20).Select(key => new Item(key, key, key % 7, default)).ToArray()));
        ShouldFollow(EdgeMeasures.All["profile"].Measure, length: 1_000_000, steps, new(1), restarts: false);
    }

    [Theory, MemberData(nameof(Edges))]
    public void The_oldest_of_a_million_steps_leaves_on_time(string name)
    {
        (RandomMeasure measure, int limit) = EdgeMeasures.All[name];
        long[] steps = [-500_000, -499_999, 499_999, 500_000, 500_001, 1_499_998, 1_499_999, 1_500_000, 1_500_001, long.MaxValue / 4];
        ShouldFollow(measure, length: 1_000_000, steps.Select((step, at) => (step, Items(at))), new(1));

        Item[] Items(int at) =>
            [.. Enumerable.Range(at * 3 * limit, at < 3 ? 3 * limit : 1).Select(key => new Item(key, key, key % 7, default))];
    }

    // With one item in a step, the step's sketch is never made, and the window crosses each limit by one key at a time.
    [Theory, MemberData(nameof(Edges))]
    public void The_last_items_are_followed_one_by_one(string name)
    {
        (RandomMeasure measure, int limit) = EdgeMeasures.All[name];
        int size = (2 * limit) + 2;
        Item[] items = [.. Enumerable.Range(0, 3 * size).Select(id => new Item(id, id / size == 1 ? id % 3 : id, id % 7, default))];
        IEnumerable<WindowResult<long, string>> windows = items.Rolling(size, 1).Measure(measure.Build);
        foreach (WindowResult<long, string> window in windows.Where(window => limit < 100 || window.End % 7 == 0))
        {
            Assert.Equal(measure.Expect(items[(int)window.Start..(int)window.End]), window.Value);
        }
    }

    [Fact]
    public void Windows_and_reports_hold_the_items_that_came_in_time_across_restarts()
    {
        Gen<(RandomMeasure, Traffic)> edges = Gen.Select(Gen.OneOfConst([.. EdgeMeasures.All.Values]), Gen.Int[2, 9])
            .Where(input => input.Item1.Limit < 100).Select(input => (input.Item1.Measure, new Traffic(input.Item2, input.Item1.Limit)));
        (int Reports, long Late) seen = default;
        Gen.Select(Gen.OneOf(Gen.Select(RandomMeasure.WithOracle, ForNested), edges), Gen.Int[0, 4], Gen.Int).ForAll(
            input =>
            {
                ((RandomMeasure drawn, Traffic traffic), int lateness, int seed) = input;
                var random = new Random(seed);
                Item[] items = [.. traffic.Draw(random, phases: 5).SelectMany(step => step.Items)
                    .OrderBy(item => item.Time.ToUnixTimeSeconds() + (random.Next(8) == 0 ? random.Next(6) : 0))];
                DateTimeOffset latest = default;
                HashSet<Item> late =
                    [.. items.Where(item => (latest = latest > item.Time ? latest : item.Time) > item.Time.AddSeconds(lateness))];
                ScriptedQuery query = QueryOf(items, traffic.Length, lateness);
                Measure<Item, string> measure = drawn.Build(new());
                ScriptedQuery.Run<string> run = query.Start(measure);
                for (int end = 0; end < items.Length;)
                {
                    (byte[] bytes, long ticks, long wall) = run.Stop(isResultHeld: false);
                    (run = query.Start(measure, ticks, wall, bytes)).Next = end;
                    end = Math.Min(items.Length, end + 1 + random.Next(items.Length / 2));
                    foreach (string _ in run.Play(query.Script, end, completes: end == items.Length))
                    {
                        Item[] inWindow = [.. items.Take(run.Next).Where(item =>
                            item.Time.UtcTicks >= run.Last.Start && item.Time.UtcTicks < run.Last.End && !late.Contains(item))];
                        Assert.Equal(drawn.Expect(inWindow), run.Last.Value);
                        seen.Reports += run.Last.IsPartial ? 1 : 0;
                        seen.Late += run.Last.LateItems;
                    }
                }
            },
            cases: 150);
        seen.Reports.Should().BeGreaterThan(500);
        seen.Late.Should().BeGreaterThan(500);
    }

    // The clock moves a second with each item, so there is a report every 37 items.
    private static ScriptedQuery QueryOf(Item[] items, int length, int lateness)
    {
        TimeWindows by = TimeWindows.Of(TimeSpan.FromSeconds(length), TimeSpan.FromSeconds(1))
            .WithAllowedLateness(TimeSpan.FromSeconds(lateness)).WithReportEvery(TimeSpan.FromSeconds(37));
        Arrival[] script = [.. items.Select((item, at) => new Arrival(at * Second, at * Second, item))];
        var shape = Execution.CalendarShape<Item>.ByEventTime(item => item.Time, by, hasTimer: true);
        return new("", shape, script, GoesIdle: false, HasPartitions: false);
    }

    private static void ShouldFollow(
        RandomMeasure measure, int length, IEnumerable<(long Step, Item[] Items)> steps, Random random, bool restarts = true)
    {
        var window = new DrivenWindow<Item, string>(measure.Build(new()), length);
        List<(long Step, Item[] Items)> held = [];
        int restartOdds = length > 1000 ? 1 : 1 << random.Next(2, 9);
        foreach ((long step, Item[] items) in steps)
        {
            window.Close(step, items);
            held.Add((step, items));
            held.RemoveAll(old => old.Step <= step - length);
            if (restarts && random.Next(restartOdds) == 0)
            {
                window.Restart();
            }

            if (random.Next(5) == 0)
            {
                long first = step + 1 - random.Next(length + 1);
                Assert.Equal(Expected(first), window.ReadFrom(first));
            }

            // Sliders catch up when they are read, and the windows of unsampled keys go unread for long. So some reads are left out.
            if (length > 1000 || random.Next(4) > 0)
            {
                Assert.Equal(Expected(long.MinValue), window.Read());
            }
        }

        string Expected(long first) => measure.Expect([.. held.Where(old => old.Step >= first).SelectMany(old => old.Items)]);
    }
}
