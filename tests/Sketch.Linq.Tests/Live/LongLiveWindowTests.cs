using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using Sketch.Linq.Tests.Measures;

namespace Sketch.Linq.Tests.Live;

public class LongLiveWindowTests
{
    private static readonly MeasureBuilder<long> Of = new();

    private static readonly Dictionary<string, Measure<long, object>> Small = new()
    {
        ["distinct"] = Boxed(Of.EstimateDistinct(0.1)),
        ["set"] = Boxed(Of.ToSetSketch(0.2).Select(set => Convert.ToHexString(set.ToBytes()))),
        ["top groups"] = Boxed(Of.EstimateTopGroups(key => key % 7, key => key, 3, samples: 200).Select(top => string.Join(',', top))),
        ["key sample"] = Boxed(Of.ToKeySample(key => key, each => each.Count(), samples: 200).Select(Text)),
        ["quantile"] = Boxed(Of.EstimateQuantile(key => key, 0.9)),
        ["a set in a group"] = Boxed(Of.PerKey(_ => 0, all => all.ToSetSketch(0.2))
            .Select(sets => string.Concat(sets.Values.Select(set => Convert.ToHexString(set.ToBytes()))))),
    };

    private readonly SettableClock _clock = new();

    public static TheoryData<string> Kinds => [.. Small.Keys];

    [Theory]
    [InlineData(1440, 60)]
    [InlineData(3600, 1)]
    [InlineData(2016, 300)]
    [InlineData(2160, 3600)]
    public void Long_windows_are_taken_at_the_defaults_and_equal_the_final_operators(int steps, int seconds)
    {
        Check(Of.EstimateDistinct());
        Check(Of.ToSetSketch().Select(set => Convert.ToHexString(set.ToBytes())));
        Check(Of.EstimateTopGroups(key => key % 7, key => key, 3).Select(top => string.Join(',', top)));
        Check(Of.ToKeySample(key => new Guid((int)key, 0, 0, new byte[8]), each => each.Count()).Select(Text));
        Check(Of.EstimateQuantile(key => key, 0.9));

        void Check<TValue>(Measure<long, TValue> measure)
        {
            _clock.Seconds = 0;
            LiveMeasure<long, TValue> live = measure.ToLive(Windows(steps, seconds), _clock);
            for (int step = 1; step <= steps + 100; step++)
            {
                _clock.Seconds += seconds;
                live.Add(step % 1000);
            }

            live.Read().Value.Should().Be(Enumerable.Range(101, steps).Select(step => step % 1000L).Measure(_ => measure));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Windows_equal_the_final_operator_over_bursts_gaps_and_restarts(string kind)
    {
        const int Steps = 700;
        var random = new Random(1);
        Measure<long, object> measure = Small[kind];
        LiveMeasure<long, object> live = measure.ToLive(Windows(Steps), _clock);
        List<(int Step, long Key)> items = [];
        for (int round = 0; round < 3000; round++)
        {
            // Few keys and many take turns, so the window changes from exact to estimated and back.
            _clock.Seconds += random.Next(100) == 0 ? random.Next(300) : 1;
            int keys = round / 600 % 2 == 0 ? 100 : 5000;
            for (int left = random.Next(30) == 0 ? 600 : random.Next(50); left > 0; left--)
            {
                items.Add((_clock.Seconds, random.Next(keys)));
                live.Add(items[^1].Key);
            }

            if (round % 401 == 0)
            {
                byte[] saved = live.ToBytes();
                (live = measure.ToLive(Windows(Steps), _clock)).Merge(saved);
            }

            if (round % 23 == 0)
            {
                items.RemoveAll(item => item.Step <= _clock.Seconds - Steps);
                live.Read().Value.Should().Be(items.Select(item => item.Key).Measure(_ => measure));
            }
        }
    }

    [Fact]
    public void Random_measures_equal_their_oracles_when_replicas_merge_into_old_steps() =>
        Gen.Select(RandomMeasure.WithOracle, RandomMeasure.Items, Gen.Int[33, 600]).ForAll(input =>
        {
            (RandomMeasure measure, Item[] items, int steps) = input;
            var clock = new SettableClock();
            Measure<Item, string> built = measure.Build(new());
            LiveMeasure<Item, string>[] replicas = [built.ToLive(Windows(steps), clock), built.ToLive(Windows(steps), clock)];
            foreach (Item item in items)
            {
                clock.Seconds = item.Id;
                replicas[item.Weight % 2].Add(item);
            }

            replicas[1].Merge(replicas[0].ToBytes());
            clock.Seconds += 17;
            replicas[1].Read().Value.Should().Be(measure.Expect([.. items.Where(item => item.Id > clock.Seconds - steps)]));
        });

    [Theory]
    [InlineData("set")]
    [InlineData("top groups")]
    public void Replicas_that_merge_each_other_again_and_again_agree_and_do_not_grow(string kind)
    {
        LiveMeasure<long, object>[] replicas = [Small[kind].ToLive(Windows(300), _clock), Small[kind].ToLive(Windows(300), _clock)];
        var random = new Random(1);
        List<long> keys = [];
        for (; _clock.Seconds < 299; _clock.Seconds++)
        {
            for (int at = 0; at < 100; at++)
            {
                keys.Add(random.Next(3000));
                replicas[at % 2].Add(keys[^1]);
            }
        }

        long[] held = [.. Enumerable.Range(0, 6).Select(_ =>
        {
            replicas[0].Merge(replicas[1].ToBytes());
            replicas[1].Merge(replicas[0].ToBytes());
            replicas.Should().AllSatisfy(replica => replica.Read().Value.Should().Be(keys.Measure(_ => Small[kind])));
            return HeldBytes.Of(replicas[0]);
        })];
        held[^1].Should().BeLessThanOrEqualTo(held[1]);
    }

    [Fact]
    public void A_replica_that_is_a_few_steps_behind_misses_no_key_that_later_steps_repeat()
    {
        Measure<long, Estimate> measure = Of.ToSetSketch().Select(set => set.Estimate);
        LiveMeasure<long, Estimate> ahead = measure.ToLive(Windows(100), _clock);
        for (; _clock.Seconds < 50; _clock.Seconds++)
        {
            Array.ForEach(Streams.Sequential(100), ahead.Add);
        }

        LiveMeasure<long, Estimate> behind = measure.ToLive(Windows(100), new SettableClock { Seconds = 35 });
        behind.Merge(ahead.ToBytes());
        behind.Read().Value.Should().Be(Estimate.Exact(100));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Memory_stays_within_what_the_check_counts(string kind)
    {
        const int Steps = 600;
        foreach (bool repeats in new[] { true, false })
        {
            LiveMeasure<long, object> live = Small[kind].ToLive(Windows(Steps), _clock);
            for (int step = 0; step < Steps + 100; step++, _clock.Seconds++)
            {
                Array.ForEach(Streams.Random(400, seed: repeats ? 0 : step), key => live.Add(key >>> 20));
            }

            _ = live.Read();
            HeldBytes.Of(live).Should().BeLessThan((long)Small[kind].CostOf(new(Steps, IsLive: true), openSteps: 4).Bytes);
        }
    }

    [Fact]
    public void Memory_follows_the_items_and_not_the_sketches_or_the_empty_steps()
    {
        Check(Of.EstimateDistinct());
        Check(Of.ToSetSketch());
        Check(Of.EstimateTopGroups(key => key % 7, key => key, 3));
        Check(Of.ToKeySample(key => key, each => each.Count()));
        Check(Of.EstimateQuantile(key => key, 0.9));

        void Check<TValue>(Measure<long, TValue> measure)
        {
            LiveMeasure<long, TValue> live = measure.ToLive(Windows(3600), _clock);
            for (int step = 0; step < 300; step++, _clock.Seconds += 12)
            {
                Array.ForEach(Streams.Random(10, seed: step), live.Add);
            }

            // An item is in its step and in two levels of totals.
            HeldBytes.Of(live).Should().BeLessThan(300 * 10 * 3 * 70);
        }
    }

    [Fact]
    public void A_turn_and_a_read_merge_few_of_the_steps()
    {
        int calls = 0;
        var comparer = EqualityComparer<long>.Create((x, y) => x == y, _ => ++calls * 0);
        var live = Of.PerKey(key => key, group => group.Count(), comparer).ToLive(Windows(20_000), _clock);
        for (; _clock.Seconds < 25_000; _clock.Seconds++)
        {
            calls = 0;
            live.Add(1);
            if (_clock.Seconds % 7 == 0)
            {
                live.Read().Value[1].Should().Be(Math.Min(20_000, _clock.Seconds + 1));
            }

            Assert.InRange(calls, 1, 200);
        }
    }

    [Fact]
    public void A_refusal_names_a_value_and_a_number_of_steps_that_each_fit()
    {
        Check("samples", 16_384, 100_000, samples => Of.ToKeySample(key => key, each => each.Count(), (int)samples));
        Check("samples", 2_000_000, 1_000_000, samples => Of.EstimateTopGroups(key => key, key => key, 3, (int)samples));
        Check("epsilon", 0.01, 1_000_000, epsilon => Of.EstimateDistinct(epsilon));
        Check("epsilon", 0.0015, 1_000_000, epsilon => Of.ToSetSketch(epsilon));
        Check("epsilon", 0.01, 200_000, epsilon => Of.EstimateQuantile(key => key, 0.9, epsilon));

        static void Check<TValue>(string argument, double value, int steps, Func<double, Measure<long, TValue>> measure)
        {
            string message = Assert.Throws<ArgumentOutOfRangeException>(() => measure(value).ToLive(Windows(steps))).Message;
            Match advice = Regex.Match(message, $"{argument}: ([0-9.]+) in place of .* at most ([0-9,]+)");
            advice.Success.Should().BeTrue(message);
            measure(double.Parse(advice.Groups[1].Value, CultureInfo.InvariantCulture)).ToLive(Windows(steps));
            measure(value).ToLive(Windows((int)double.Parse(advice.Groups[2].Value, CultureInfo.InvariantCulture)));
        }
    }

    private static TimeWindows Windows(int steps, int seconds = 1) =>
        TimeWindows.Of(TimeSpan.FromSeconds((long)steps * seconds), TimeSpan.FromSeconds(seconds));

    private static string Text<TKey>(KeySample<TKey, long> sample) => $"{sample.Rate}: {string.Join(',', sample.Keys)}";

    private static Measure<long, object> Boxed<TValue>(Measure<long, TValue> measure) => measure.Select(value => (object)value!);
}
