using CsCheck;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Measures;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Live;

public class LiveRecoveryTests
{
    private static readonly MeasureBuilder<long> Of = new();
    private static readonly TimeWindows ThreeMinutes = TimeWindows.Of(TimeSpan.FromMinutes(3), TimeSpan.FromMinutes(1));

    private readonly SettableClock _clock = new();

    [Fact]
    public void After_any_exception_it_takes_good_items_has_lost_none_and_is_clean_once_the_step_has_expired() =>
        Gen.Select(RandomMeasure.WithOracle, RandomMeasure.Items, Gen.Int).ForAll(
            input =>
            {
                (RandomMeasure measure, Item[] items, int seed) = input;
                (var random, _clock.Seconds, var w) = (new Random(seed), 0, new MeasureBuilder<Item>());
                LiveMeasure<Item, (string Text, long Count)> live = measure.Build(w).Zip(w.Count()).ToLive(ThreeMinutes, _clock);
                (List<Item> taken, bool mayBeFull) = ([], false);

                // A new thread may get another stripe.
                foreach (Item[] run in items.Chunk(150))
                {
                    _clock.Seconds += 30;
                    OnAnotherThread(() =>
                        Array.ForEach(run, item => Add(random.Next(60) == 0 ? item with { Weight = -random.Next(1, 4) } : item)));
                }

                Exception? failure = Record.Exception(() => live.Read());
                (failure is null || (mayBeFull && failure is OverflowException)).Should().BeTrue("reading gave {0}", failure);
                if (failure is null)
                {
                    live.Read().Value.Count.Should().Be(taken.Count);
                    (measure.HasZip || live.Read().Value.Text == measure.Expect([.. taken])).Should().BeTrue();
                }

                _clock.Seconds += 180;
                Array.ForEach(items, live.Add);
                live.Read().Value.Should().Be((measure.Expect(items), items.Length));

                void Add(Item item)
                {
                    Exception? error = Record.Exception(() => live.Add(item));
                    taken.AddRange(error is null ? [item] : []);
                    (error is null || item.Weight < 0 || (mayBeFull && error is OverflowException)).Should().BeTrue("it gave {0}", error);
                    mayBeFull |= item.Weight == Item.Huge && (error is null || measure.HasZip);
                }
            },
            cases: 300);

    [Fact]
    public void What_it_stores_while_the_clock_moves_in_every_call_loads_and_goes_on_as_it_does() =>
        Gen.Select(RandomMeasure.WithOracle, RandomMeasure.Items, Gen.Int).ForAll(input =>
        {
            (RandomMeasure measure, Item[] items, int seed) = input;
            (var random, _clock.Seconds) = (new Random(seed), 0);
            _clock.OnRead = () => _clock.Seconds += random.Next(-2, 4);
            LiveMeasure<Item, string> live = measure.Build(new()).ToLive(ThreeMinutes, _clock);
            Array.ForEach(items, live.Add);
            byte[] saved = live.ToBytes();

            (_clock.OnRead, _clock.Seconds) = (null, _clock.Seconds + 60);
            LiveMeasure<Item, string> resumed = measure.Build(new()).ToLive(ThreeMinutes, _clock);
            resumed.Merge(saved);
            for (int minute = 0; minute < 3; minute++, _clock.Seconds += 60)
            {
                Array.ForEach(items[..(items.Length / 9)], item => Array.ForEach([live, resumed], each => each.Add(item)));
                resumed.Read().Should().Be(live.Read());
            }
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_huge_weight_is_forgotten_with_its_step(bool isMergedIn)
    {
        var measure = Of.EstimateTopKeys(weight => weight, weight => weight, count: 1);
        (var live, var other) = (measure.ToLive(ThreeMinutes, _clock), measure.ToLive(ThreeMinutes, _clock));
        (isMergedIn ? other : live).Add(5);
        live.Merge(other.ToBytes());
        _clock.Seconds = isMergedIn ? 0 : 60;
        live.Add(long.MaxValue);
        live.Invoking(l => l.Read()).Should().Throw<OverflowException>();

        _clock.Seconds = 120;
        live.Add(7);
        if (!isMergedIn)
        {
            measure.ToLive(ThreeMinutes, _clock).Invoking(restarted => restarted.Merge(live.ToBytes())).Should().NotThrow();
        }

        _clock.Seconds = 240;
        live.Read().Value.Should().Equal(new KeyEstimate<long>(7, Estimate.Exact(7)));
    }

    [Fact]
    public void A_bad_weight_is_refused_alone()
    {
        Func<long, long> weightOf = key => key == 1200 ? long.MaxValue : 1;
        Measure<long, Estimate>[] measures =
        [
            Of.EstimateNetDistinct(key => key, weightOf),
            Of.EstimateF2(key => key, weightOf),
            Of.EstimateF2(key => key, weightOf, 0.5, options: new() { Algorithm = F2Algorithm.TugOfWar }),
        ];
        foreach (Measure<long, Estimate> measure in measures)
        {
            LiveMeasure<long, Estimate> live = measure.ToLive();
            Streams.Sequential(2000).Where(key => Record.Exception(() => live.Add(key)) is OverflowException).Should().Equal(1200);
            live.Read().Value.Should().Be(Streams.Sequential(2000).Where(key => key != 1200).Measure(_ => measure));
        }
    }

    [Fact]
    public void Failed_items_use_up_no_groups()
    {
        GroupOptions<long> ten = new() { MaxGroups = 10 };
        var live = Of.PerKey(
            key => key, outer => outer.PerKey(key => key, inner => inner.Count(), options: ten)
                .Zip(outer.EstimateTopKeys(key => key, key => key, 1)), options: ten).ToLive();
        Enumerable.Range(1, 40).Should().AllSatisfy(key => Assert.Throws<ArgumentOutOfRangeException>(() => live.Add(-key)));

        Array.ForEach(Streams.Sequential(5), live.Add);
        live.Read().Value.Should().HaveCount(5);
    }

    [Fact]
    public void Steps_from_far_ahead_are_merged_once_each_and_a_repeated_step_is_refused()
    {
        TimeWindows seconds = TimeWindows.Of(TimeSpan.FromSeconds(2000), TimeSpan.FromSeconds(1));
        (var ahead, var comparer) = (new SettableClock { Seconds = 86_400 }, new CountingComparer());
        var measure = Of.PerKey(key => key, group => group.Count(), comparer);
        (var replica, var live) = (measure.ToLive(seconds, ahead), measure.ToLive(seconds, _clock));
        Array.ForEach(Streams.Sequential(2000), key => replica.Add(ahead.Seconds += 1));
        byte[] bytes = replica.ToBytes();

        comparer.Calls = 0;
        live.Merge(bytes);
        comparer.Calls.Should().BeLessThan(20 * 2000);
        live.Read().Value.Should().HaveCount(2000);

        byte[] twice = StateWriter.Write("live, all time: count", writer => writer.Bytes([2, 0, 1, 0, 1]));
        Forged.ShouldRefuse(() => Of.Count().ToLive().Merge(twice), "steps are repeated");
    }

    [Fact]
    public void Add_turns_the_steps_while_a_read_is_merging_them()
    {
        var comparer = new CountingComparer();
        var live = Of.PerKey(key => key, group => group.Count(), comparer).ToLive(ThreeMinutes, _clock);
        live.Add(1);
        _clock.Seconds = 60;
        live.Add(2);

        // Only the merge of the closed steps meets the key 1.
        comparer.OnKey = key =>
        {
            if (key == 1)
            {
                (comparer.OnKey, _clock.Seconds) = (null, 120);
                OnAnotherThread(() => live.Add(3));
            }
        };
        live.Read().Value.Keys.Should().Equal(1, 2);
        live.Read().Value.Keys.Should().Equal(1, 2, 3);
    }

    private static void OnAnotherThread(Action work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(TimeSpan.FromMinutes(1)).GetAwaiter().GetResult();

    private sealed class CountingComparer : IEqualityComparer<long>
    {
        public int Calls { get; set; }

        public Action<long>? OnKey { get; set; }

        public bool Equals(long x, long y) => x == y;

        public int GetHashCode(long obj)
        {
            Calls++;
            OnKey?.Invoke(obj);
            return obj.GetHashCode();
        }
    }
}
