using System.Globalization;
using System.Text.RegularExpressions;
using Sketch.Linq.Calendars;
using Sketch.Linq.Tests.Measures;
using static Sketch.Linq.Tests.Measures.RandomMeasure;

namespace Sketch.Linq.Tests.SlidingWindows;

public class LongWindowTests
{
    private static readonly MeasureBuilder<Item> W = new();

    private static readonly Dictionary<string, RandomMeasure> AtDefaults = new[]
    {
        Of("distinct", w => w.EstimateDistinct(i => i.Key)),
        Of("set", w => w.ToSetSketch(i => i.Key), Hex),
        Of("top groups", w => w.EstimateTopGroups(i => i.Weight, i => i.Key, 3), top => string.Join(',', top)),
        Of("key sample", w => w.ToKeySample(i => i.Key % 20, key => key.Count()), sample => string.Join(',', sample.Keys)),
        Of("quantile", w => w.EstimateQuantile(i => i.Key, 0.95)),
    }.ToDictionary(measure => measure.Name);

    // Each takes the argument that a refusal should name, and starts from a value that is too fine for a million steps.
    private static readonly Dictionary<string, (string Argument, double Value, Func<double, Measure<Item, string>> With)> TooFine = new()
    {
        ["distinct"] = ("epsilon", 0.0002, epsilon => W.EstimateDistinct(i => i.Key, epsilon).Select(Text)),
        ["set"] = ("epsilon", 0.002, epsilon => W.ToSetSketch(i => i.Key, epsilon).Select(Text)),
        ["f2"] = ("epsilon", 0.01, epsilon => W.EstimateF2(i => i.Key, epsilon).Select(Text)),
        ["net distinct"] = ("epsilon", 0.02, epsilon => W.EstimateNetDistinct(i => i.Key, i => 1, epsilon).Select(Text)),
        ["profile"] = ("epsilon", 0.01, epsilon => W.EstimateProfile(i => i.Key, epsilon).Select(Text)),
        ["quantile"] = ("epsilon", 0.001, epsilon => W.EstimateQuantile(i => i.Key, 0.5, epsilon).Select(Text)),
        ["top keys"] = ("epsilon", 0.00001, epsilon => W.EstimateTopKeys(i => i.Key, 10, epsilon).Select(Text)),
        ["many top keys"] = ("count", 50_000, count => W.EstimateTopKeys(i => i.Key, (int)count, 0.1).Select(Text)),
        ["top groups"] = ("samples", 2_000_000, samples => W.EstimateTopGroups(i => i.Id, i => i.Key, 3, (int)samples).Select(Text)),
        ["key sample"] = ("samples", 100_000, samples => W.ToKeySample(i => i.Key, key => key.Count(), (int)samples).Select(Text)),
        ["zipped"] = ("epsilon", 0.01, epsilon => W.EstimateF2(i => i.Key, epsilon).Zip(W.ToSetSketch(i => i.Key)).Select(Text)),
    };

    public static TheoryData<string> Defaults { get; } = [.. AtDefaults.Keys];

    public static TheoryData<string> Refusable { get; } = [.. TooFine.Keys];

    [Theory, MemberData(nameof(Defaults))]
    public void Long_windows_are_taken_at_the_defaults_and_are_right(string name)
    {
        RandomMeasure measure = AtDefaults[name];
        foreach ((int steps, int seconds) in (ReadOnlySpan<(int, int)>)[(24 * 60, 60), (3600, 1), (7 * 24 * 12, 300), (90 * 24, 3600)])
        {
            TimeSpan step = TimeSpan.FromSeconds(seconds);
            Item[] items = [.. Enumerable.Range(0, steps / 3)
                .Select(id => new Item(id, id * id % 1009, id % 7, DateTimeOffset.UnixEpoch + (4 * id * step)))];
            WindowResult<DateTimeOffset, string>[] windows = [.. items.Rolling(i => i.Time, steps * step, step).Measure(measure.Build)];
            windows.Should().HaveCount((4 * items.Length) - 3);
            foreach (WindowResult<DateTimeOffset, string> window in windows.Where((_, at) => at % 301 == 0).Append(windows[^1]))
            {
                window.Value.Should().Be(measure.Expect([.. items.Where(item => item.Time >= window.Start && item.Time < window.End)]));
            }
        }
    }

    [Fact]
    public void A_window_can_have_a_million_steps_with_items()
    {
        const int Million = 1_000_000;
        IEnumerable<int> keys = Enumerable.Range(0, Million + 5000).Select(at => at < 5000 ? at : at % 100);
        var last = keys.Rolling(Million, 1).Measure(w => w.Count().Zip(w.EstimateDistinct())).TakeLast(2);
        last.Select(window => window.Value).Should().Equal(
            (Million, keys.Skip(4999).Take(Million).EstimateDistinct()), (Million, keys.Skip(5000).EstimateDistinct()));
    }

    [Theory, MemberData(nameof(Defaults))]
    public void Empty_steps_take_no_memory_and_no_stored_bytes(string name)
    {
        (long Held, int Stored) close = Cost(stride: 1);
        (long Held, int Stored) far = Cost(stride: 100_000);
        far.Held.Should().Be(close.Held);
        far.Stored.Should().BeLessThan(2 * close.Stored, "only the numbers of the steps are longer");

        (long, int) Cost(int stride)
        {
            var window = new DrivenWindow<Item, string>(AtDefaults[name].Build(new()), 10 * stride);
            for (int id = 0; id < 30; id++)
            {
                window.Close(id * stride, new Item(id, id, id % 7, default));
                _ = window.Read();
            }

            return (window.Size(), window.ToBytes().Length);
        }
    }

    [Fact]
    public void A_gap_of_centuries_is_crossed_in_one_jump()
    {
        DateTimeOffset[] times = [DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(500)];
        times.Rolling(time => time, TimeWindows.Of(new(20_000), new(1))).EstimateDistinct().Count().Should().Be(20_001);
    }

    [Theory, MemberData(nameof(Refusable))]
    public void A_refusal_names_the_argument_and_what_it_suggests_is_accepted(string name)
    {
        (string argument, double value, Func<double, Measure<Item, string>> with) = TooFine[name];
        int named = 0;
        foreach (int steps in (int[])[1000, 8000, 100_000, 900_000])
        {
            // A user who is told to take a longer step keeps the size of the window, and so has more items in a step.
            foreach (Func<Measure<Item, string>, int, string?> refusal in (Func<Measure<Item, string>, int, string?>[])
            [
                (measure, count) => Refusal(measure, count, lateness: 0),
                (measure, count) => Refusal(measure, count, lateness: 20),
                (measure, count) => RefusalByItems(measure, count, itemsPerStep: 100L * steps / count),
                (measure, count) => RefusalByItems(measure, count, itemsPerStep: 3000L * steps / count),
            ])
            {
                string message = refusal(with(value), steps) ?? "";
                if (Regex.Match(message, @"(\w+): ([\d.]+) in place of ([\d.]+)") is { Success: true } dial)
                {
                    named++;
                    (dial.Groups[1].Value, Number(dial.Groups[3])).Should().Be((argument, value), message);
                    refusal(with(Number(dial.Groups[2])), steps).Should().BeNull(message);
                }

                if (Regex.Match(message, @"at most ([\d,]+)") is { Success: true } most)
                {
                    refusal(with(value), (int)Number(most.Groups[1])).Should().BeNull(message);
                }
            }
        }

        named.Should().BePositive();

        static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);
    }

    // Release 1.2 took up to 10,000 steps if a whole state for each, and for each open one, fitted the limit.
    [Theory, MemberData(nameof(Refusable))]
    public void The_longest_windows_of_release_1_2_are_still_accepted(string name)
    {
        (string argument, double value, Func<double, Measure<Item, string>> with) = TooFine[name];
        foreach (int coarser in (int[])[1, 3, 10, 40])
        {
            Measure<Item, string> measure = with(argument == "epsilon" ? value * coarser : value / coarser);
            int states = (int)Math.Min(10_001, WindowSize.MaxBytes / measure.Traits.MaxBytes);
            Refusal(measure, states - 1, lateness: 0).Should().BeNull();
            Refusal(measure, states - (states / 2) - 1, lateness: states / 2).Should().BeNull();
            RefusalByItems(measure, states - 1, itemsPerStep: 1_000_000).Should().BeNull();
        }
    }

    // A key in a window of top keys takes more than its counter in a step's summary, which is all that release 1.2 counted.
    [Fact]
    public void A_window_that_is_longer_than_those_is_held_to_what_it_can_really_take()
    {
        Measure<Item, string> measure = W.EstimateTopKeys(i => i.Key, 10).Select(Text);
        int steps = (int)(WindowSize.MaxBytes / measure.Traits.MaxBytes) - 1;
        steps.Should().BeGreaterThan(10_000);
        Refusal(measure, steps, lateness: 0).Should().Contain("epsilon");
    }

    private static string? Refusal(Measure<Item, string> measure, int steps, int lateness) => MessageOf(
        () => Array.Empty<Item>().Rolling(i => i.Time, new TimeSpan(steps), new TimeSpan(1), new(lateness)).Measure(_ => measure));

    private static string? RefusalByItems(Measure<Item, string> measure, int steps, long itemsPerStep) =>
        MessageOf(() => Array.Empty<Item>().Rolling(steps * itemsPerStep, itemsPerStep).Measure(_ => measure));

    private static string? MessageOf(Func<object> call) =>
        Record.Exception(call)?.Should().BeOfType<ArgumentOutOfRangeException>().Which.Message;
}
