using System.Reactive.Linq;
using CsCheck;
using Microsoft.Reactive.Testing;
using Sketch.Linq.Tests.Measures;
using Sketch.Linq.Tests.Time;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Checkpoints;

public class ResumeTests
{
    private static readonly TimeWindows Days = TimeWindows.Days(TimeZoneInfo.Utc);

    private enum Stop
    {
        SourceEnds,
        SourceFails,
        ConsumerLeaves,
        Killed,
    }

    [Fact]
    public void A_query_that_is_stopped_anywhere_and_resumed_gives_the_finished_windows_of_an_unbroken_run() =>
        Gen.Select(RandomMeasure.Any, RandomMeasure.Items, Gen.Int[0, 3], Gen.Int[1, 5], Gen.Int[5, 60], Gen.Int).ForAll(
            input =>
            {
                (RandomMeasure measure, Item[] items, int shape, int panes, int step, int seed) = input;
                var random = new Random(seed);
                TimeWindows by = TimeWindows.Of(TimeSpan.FromSeconds(panes * step), TimeSpan.FromSeconds(step)) with
                {
                    AllowedLateness = shape == 3 ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(random.Next(30)),
                    IncludeEmpty = random.Next(2) == 0,
                };
                List<string> results = [], expected = [.. Run(items, null, _ => { }, kind: 0)];
                (byte[]? bytes, int read, int kept) = (null, 0, 0);

                foreach (int end in Enumerable.Range(0, 3).Select(_ => random.Next(items.Length + 1)).Order())
                {
                    var stop = (Stop)random.Next(4);
                    IEnumerable<Item> source = items[read..end];
                    (bool isDead, int left) = (false, stop == Stop.ConsumerLeaves ? random.Next(1, 9) : int.MaxValue);
                    source = stop is Stop.SourceEnds or Stop.ConsumerLeaves
                        ? source
                        : source.Concat(Failure(() => isDead = stop == Stop.Killed));
                    Record.Exception(() =>
                    {
                        foreach (string result in Run(source, bytes, Save, stop == Stop.ConsumerLeaves ? random.Next(2) : random.Next(3))
                            .Take(left))
                        {
                            results.Add(result);
                            left--;
                        }
                    })?.Should().BeOfType<IOException>();

                    // What came after the last checkpoint comes again, and so does the result that the consumer left at.
                    results.RemoveRange(kept, results.Count - kept);

                    void Save(QueryCheckpoint<Item> checkpoint)
                    {
                        checkpoint.LastItem.Id.Should().Be((int)checkpoint.Items - 1);
                        int delivered = results.Count - (left == 0 ? 1 : 0);
                        (bytes, read, kept) = isDead ? (bytes, read, kept) : (checkpoint.Bytes, (int)checkpoint.Items, delivered);
                    }
                }

                results.AddRange(Run(items[read..], bytes, _ => { }, random.Next(3)));
                results.Should().Equal(expected);

                IEnumerable<string> Run(IEnumerable<Item> source, byte[]? from, Action<QueryCheckpoint<Item>> save, int kind)
                {
                    IAsyncEnumerable<Item> stream = source.ToAsyncEnumerable();
                    return (shape, kind) switch
                    {
                        (0, 0) => source.Running(step).Checkpoint(from, save, 37).Measure(measure.Build),
                        (0, 1) => stream.Running(step).Checkpoint(from, save, 37).Measure(measure.Build).ToBlockingEnumerable(),
                        (0, _) => Pulled(source, live => live.Running(step).Checkpoint(from, save, 37).Measure(measure.Build), results),
                        (1, 0) => Text(source.Rolling(panes * step, step).Checkpoint(from, save, 37).Measure(measure.Build)),
                        (1, 1) => Text(
                            stream.Rolling(panes * step, step).Checkpoint(from, save, 37).Measure(measure.Build).ToBlockingEnumerable()),
                        (1, _) => Pulled(
                            source, live => live.Rolling(panes * step, step).Checkpoint(from, save, 37).Measure(measure.Build), results),
                        (_, 0) => Text(source.Rolling(i => i.Time, by).Checkpoint(from, save, 37).Measure(measure.Build)),
                        (_, 1) => Text(
                            stream.Rolling(i => i.Time, by).Checkpoint(from, save, 37).Measure(measure.Build).ToBlockingEnumerable()),
                        _ => Pulled(
                            source, live => live.Rolling(i => i.Time, by).Checkpoint(from, save, 37).Measure(measure.Build), results),
                    };
                }
            },
            cases: 300);

    [Fact]
    public async Task A_day_that_was_stopped_at_six_is_one_finished_day()
    {
        byte[]? saved = null;
        async Task<List<(double, bool)>> Run(int first, int count) => await AsyncEnumerable.Range(first, count)
            .Rolling(hour => DateTimeOffset.UnixEpoch.AddHours(hour), Days)
            .Checkpoint(saved, async c => saved = await Task.Run(() => c.Bytes), every: 1000)
            .EstimateDistinct().Select(day => (day.Estimate.Value, day.IsPartial)).ToListAsync();

        (await Run(0, 18)).Should().Equal((18, true));
        (await Run(18, 7)).Should().Equal((24, false), (1, true));
    }

    [Fact]
    public async Task Windows_by_the_clock_are_saved_by_a_timer_and_go_on_after_a_restart()
    {
        TimeWindows minutes = TimeWindows.Of(TimeSpan.FromMinutes(1));
        byte[] saved = [];
        await Rig.Both(minutes, byEventTime: false, saveEvery: TimeSpan.FromSeconds(10), script: rig =>
        {
            rig.Wait(3);
            rig.Send();
            rig.Wait(4);
            rig.Send();
            rig.Wait(100);
            rig.Saves.Select(save => (save.At, save.Checkpoint.Items)).Should().Equal((13, 2), (70, 2));
            saved = rig.Saves[0].Checkpoint.Bytes;
        });

        await Rig.Both(minutes, byEventTime: false, saveEvery: TimeSpan.FromSeconds(10), resumeFrom: saved, script: rig =>
        {
            rig.Send();
            rig.Wait(60);
            rig.Results.Should().Equal((60, 0, 3, false));
        });
    }

    [Fact]
    public void Steps_from_the_start_of_a_pass_keep_their_origin_across_a_restart()
    {
        var scheduler = new TestScheduler();
        (byte[]? saved, List<(long, double)> windows) = (null, []);
        foreach ((int start, int stop) in new[] { (3, 8), (25, 44) })
        {
            scheduler.AdvanceTo(start * TimeSpan.TicksPerSecond);
            using IDisposable run = Observable.Return(start).Concat(Observable.Never<int>())
                .Rolling(TimeSpan.FromSeconds(30), TimeSpan.FromSeconds(10), scheduler).Checkpoint(saved, c => saved = c.Bytes, every: 99)
                .EstimateDistinct().Subscribe(w => windows.Add((w.End.Ticks / TimeSpan.TicksPerSecond, w.Estimate.Value)));
            scheduler.AdvanceTo(stop * TimeSpan.TicksPerSecond);
        }

        windows.Should().Equal((13, 1), (23, 1), (33, 2), (43, 1));
    }

    [Fact]
    public async Task Cancelling_saves_what_was_read()
    {
        using var cancellation = new CancellationTokenSource();
        long saved = 0;
        Task pass = AsyncEnumerable.Range(0, 100).Running(1000).Checkpoint(null, c => saved = c.Items, every: 1000)
            .EstimateDistinct(i => i == 6 && cancellation.CancelAsync().IsCanceled).ToListAsync(cancellation.Token).AsTask();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => pass);
        saved.Should().Be(7);
    }

    [Fact]
    public async Task An_exception_from_save_ends_the_pass_and_one_from_a_selector_or_an_observer_saves_nothing()
    {
        var saves = new List<long>();
        IEnumerable<int> items = Enumerable.Range(0, 10);
        Action<QueryCheckpoint<int>> fail = c => saves.Add(saves.Count < 2 ? c.Items : throw new IOException());
        Action<QueryCheckpoint<int>> note = c => saves.Add(c.Items);

        FluentActions.Invoking(() => items.Running().Checkpoint(null, fail, 2).ApproxCount().ToList()).Should().Throw<IOException>();
        await Assert.ThrowsAsync<IOException>(
            () => items.ToAsyncEnumerable().Running().Checkpoint(null, fail, 2).ApproxCount().LastAsync().AsTask());
        (await items.ToObservable().Running().Checkpoint(null, fail, 2).ApproxCount().Materialize().ToList())
            .Select(n => n.Exception is IOException).Should().Equal(false, false, true);
        saves.Should().Equal(2, 4);

        saves.Clear();
        FluentActions.Invoking(
            () => items.Running().Checkpoint(null, note, 4).Measure(w => w.Count().Zip(w.EstimateDistinct(i => 1 / (i - 6)))).ToList())
            .Should().Throw<DivideByZeroException>();
        using var source = new System.Reactive.Subjects.Subject<int>();
        source.Running().Checkpoint(null, note, 4).ApproxCount().Subscribe(count => _ = 1 / ((int)count.Value - 6));
        FluentActions.Invoking(() => items.ToList().ForEach(source.OnNext)).Should().Throw<DivideByZeroException>();
        await items.ToObservable().Running().Checkpoint(null, note, 4).ApproxCount().Take(6);
        SpinWait.SpinUntil(() => saves.Count == 4, TimeSpan.FromMinutes(1));
        saves.Should().Equal(4, 4, 4, 6);
    }

    [Fact]
    public void What_cannot_be_saved_is_refused_at_the_call()
    {
        var query = Observable.Never<string>().Running().Checkpoint(null, _ => { }, 1);
        (string Cause, Func<object> Call)[] measures =
        [
            ("EstimateMoment", () => query.Measure(w => w.Count().Zip(w.PerKey(s => s, g => g.EstimateMoment(3))))),
            ("DistinctAlgorithm.LogLog", () => query.EstimateDistinct(options: new() { Algorithm = DistinctAlgorithm.LogLog })),
            ("FromComparer", () => query.EstimateF2(
                options: new() { Keys = KeyEncoder.FromComparer<string>(StringComparer.InvariantCulture) })),
            ("JsonTypeInfo", () => query.PerKey(s => new { s }).ApproxCount()),
            ("JsonTypeInfo", () => query.EstimateTopKeys(s => new { s }, 1)),
        ];
        measures.Should().AllSatisfy(refusal => refusal.Call.Should().Throw<NotSupportedException>().WithMessage($"*{refusal.Cause}*"));

        (string Parameter, Func<object> Call)[] arguments =
        [
            ("query", () => query.Checkpoint(null, _ => { }, 1)),
            ("query", () => "a".PerKey(c => c).Checkpoint(null, _ => { }, 1)),
            ("save", () => "a".Running().Checkpoint(null, async _ => await Task.Yield(), 1)),
            ("every", () => "a".Running().Checkpoint(null, _ => { }, 0)),
            ("every", () => "a".Running().Checkpoint(null, _ => { }, TimeSpan.Zero)),
        ];
        arguments.Should().AllSatisfy(refusal => refusal.Call.Should().Throw<ArgumentException>().WithParameterName(refusal.Parameter));
    }

    [Fact]
    public void Another_query_s_bytes_are_refused_before_an_item_is_read()
    {
        DateTimeOffset[] times = [DateTimeOffset.UnixEpoch];
        byte[] saved = [];
        _ = times.Rolling(t => t, Days).Checkpoint(null, c => saved = c.Bytes, 1).EstimateDistinct().Count();
        Resume(Days with { AllowedLateness = TimeSpan.FromHours(1) }).EstimateDistinct().Should().ContainSingle();

        new Func<object>[]
        {
            () => Resume(Days).EstimateF2(),
            () => Resume(Days).EstimateDistinct(0.02),
            () => Resume(Days).EstimateDistinct(t => t.Year),
            () => Resume(Days).EstimateDistinct(options: new() { Seed = 1 }),
            () => Resume(Days).PerKey(t => t.Year).EstimateDistinct(),
            () => Resume(TimeWindows.Days(TimeZoneInfo.Utc, 2, 1)).EstimateDistinct(),
            () => Resume(TimeWindows.Days(TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"))).EstimateDistinct(),
            () => times.Running().Checkpoint(saved, _ => { }, 1).EstimateDistinct(),
        }.Should().AllSatisfy(call => call.Should().Throw<InvalidDataException>().WithMessage("*hold \"rolling by event time*loaded as*"));

        EstimateQuery<DateTimeOffset, IEnumerable<WindowEstimate<DateTimeOffset>>> Resume(TimeWindows by) =>
            times.Rolling(t => t, by).Checkpoint(saved, _ => { }, 1);
    }

    private static IEnumerable<string> Text<T>(IEnumerable<T> results) => results.Select(result => $"{result}");

    private static IEnumerable<Item> Failure(Action before) => Enumerable.Range(0, 1).Select(Item (_) =>
    {
        before();
        throw new IOException();
    });

    // Results are delivered as they are emitted, so that a checkpoint sees them.
    private static IEnumerable<string> Pulled<T>(
        IEnumerable<Item> source, Func<IObservable<Item>, IObservable<T>> query, List<string> delivered)
    {
        Exception? failure = null;
        query(source.ToObservable(System.Reactive.Concurrency.Scheduler.Immediate))
            .Subscribe(result => delivered.Add($"{result}"), error => failure = error);
        return failure is null ? [] : throw failure;
    }
}
