using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Checkpoints;

public class StoppingTests
{
    private static readonly int[] Items = [.. Enumerable.Range(0, 30)];
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private QueryCheckpoint<int>? _saved;

    [Fact]
    public async Task The_window_that_a_consumer_failed_on_comes_again()
    {
        Assert.Throws<IOException>(() => Items.Rolling(10).Checkpoint(null, Save, 99).ApproxCount().Select(Store).ToList());
        Resumed().Should().Equal(10, 20);

        await Assert.ThrowsAsync<IOException>(() =>
            Items.ToAsyncEnumerable().Rolling(10).Checkpoint(null, Save, 99).ApproxCount().Select(Store).CountAsync().AsTask());
        Resumed().Should().Equal(10, 20);

        using var source = new Subject<int>();
        source.Rolling(10).Checkpoint(null, Save, 99).ApproxCount().Select(Store).Subscribe(_ => { }, _ => { });
        Array.ForEach(Items, source.OnNext);
        Resumed().Should().Equal(10, 20);

        static long Store(WindowEstimate<long> window) => window.Start == 10 ? throw new IOException() : window.Start;

        List<long> Resumed()
        {
            (QueryCheckpoint<int> saved, _saved) = (_saved!, null);
            saved.Items.Should().Be(20);
            return [.. Items.Skip(20).Rolling(10).Checkpoint(saved.Bytes, _ => { }, 99).ApproxCount().Select(window => window.Start)];
        }
    }

    [Theory]
    [InlineData(false, 7)]
    [InlineData(true, 7)]
    [InlineData(false, 999)]
    [InlineData(true, 999)]
    public void A_source_that_emits_inside_Subscribe_is_saved_before_the_results_that_were_dropped(bool hasEnded, int every)
    {
        using var replay = new ReplaySubject<int>();
        Array.ForEach(Items, replay.OnNext);
        if (hasEnded)
        {
            replay.OnCompleted();
        }

        List<long> starts = [];
        IObservable<long> windows = replay.Rolling(3).Checkpoint(null, Save, every).ApproxCount().Select(window => window.Start);
        windows.Take(2).Subscribe(starts.Add);
        starts.Should().Equal(0, 3);
        Items.Skip((int)_saved!.Items).Rolling(3).Checkpoint(_saved.Bytes, _ => { }, 99).ApproxCount().Should().HaveCount(10);

        // A consumer that stays has heard them all.
        windows.Subscribe(starts.Add).Dispose();
        (starts.Count, _saved.Items).Should().Be((12, 30));
    }

    [Fact]
    public async Task A_source_that_is_connected_right_after_Subscribe_loses_no_item() =>
        (await Items.ToObservable(System.Reactive.Concurrency.Scheduler.Immediate)
            .Publish(shared => shared.Rolling(10).Checkpoint(null, Save, 99).Measure(w => w.Count())).Sum(window => window.Value))
        .Should().Be(30);

    [Fact]
    public void Disposing_does_not_wait_for_an_observer_and_its_thread_saves_afterwards()
    {
        using var source = new Subject<int>();
        IDisposable? subscription = null;
        bool wasDisposed = false;
        subscription = source.Running(2).Checkpoint(null, Save, 99).ApproxCount().Subscribe(_ =>
        {
            var other = new Thread(subscription!.Dispose) { IsBackground = true };
            other.Start();
            wasDisposed = other.Join(TimeSpan.FromMinutes(1));
        });
        Array.ForEach(Items, source.OnNext);

        (wasDisposed, _saved?.Items).Should().Be((true, 2));
    }

    [Fact]
    public void Disposing_on_another_thread_loses_no_window()
    {
        for (int round = 0; round < 100; round++)
        {
            var source = new Subject<int>();
            long end = 0;
            IDisposable subscription =
                source.Rolling(3).Checkpoint(null, Save, long.MaxValue).ApproxCount().Subscribe(w => Volatile.Write(ref end, w.End));
            var pusher = new Thread(() => SpinWait.SpinUntil(() => Items.All(item => Push(source, item)) && !source.HasObservers));
            pusher.Start();
            SpinWait.SpinUntil(() => Volatile.Read(ref end) > 0);
            subscription.Dispose();
            pusher.Join();

            Items.Rolling(3).Checkpoint(_saved!.Bytes, _ => { }, 99).ApproxCount().First().Start.Should().BeInRange(end - 3, end);
        }

        static bool Push(Subject<int> source, int item)
        {
            source.OnNext(item);
            return true;
        }
    }

    [Fact]
    public void A_last_save_that_fails_does_not_throw_on_a_timer()
    {
        (var scheduler, int saves) = (new TestScheduler(), 0);
        Observable.Return(1).Concat(Observable.Never<int>()).Rolling(Second, scheduler: scheduler)
            .Checkpoint(null, c => _ = saves++ < 0 ? 0 : throw new IOException(), 99).ApproxCount().Take(1).Subscribe();
        scheduler.AdvanceBy(2 * Second.Ticks);
        saves.Should().Be(1);
    }

    // With no synchronization context, each write runs the query until it waits again. So every read is still pending when the query
    // checks its idle timeout, which it would not check for an item that was ready.
    [Fact]
    public Task A_source_that_waited_for_a_slow_save_was_not_idle() => Task.Run(async () =>
    {
        var clock = new FakeTimeProvider();
        DateTimeOffset start = clock.GetUtcNow();
        var channel = Channel.CreateUnbounded<int>(new() { AllowSynchronousContinuations = true });
        var windows = channel.Reader.ReadAllAsync().Rolling(i => start, TimeWindows.Of(Second) with { IdleTimeout = Second }, clock)
            .Checkpoint(null, _ => clock.Advance(5 * Second), every: 10).Measure(w => w.Count()).ToListAsync();
        Array.ForEach(Items, item => channel.Writer.TryWrite(item));
        clock.GetUtcNow().Should().Be(start + (15 * Second), "all three saves ran inside the writes");
        channel.Writer.Complete();

        (await windows).Select(window => (window.Value, window.LateItems)).Should().Equal((30, 0));
    });

    [Fact]
    public async Task Cancelling_leaves_every_item_in_the_channel_or_in_the_checkpoint()
    {
        var channel = Channel.CreateUnbounded<int>();
        Array.ForEach(Items, item => channel.Writer.TryWrite(item));
        using var cancellation = new CancellationTokenSource();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => channel.Reader.ReadAllAsync().Running(99).Checkpoint(null, Save, 99)
            .ApproxCount(item => item == 6 && cancellation.CancelAsync().IsCanceled).ToListAsync(cancellation.Token).AsTask());
        (_saved!.Items, channel.Reader.Count).Should().Be((7, 23));
    }

    [Fact]
    public void An_error_that_an_observer_raises_in_its_source_waits_until_it_has_returned()
    {
        using var source = new Subject<int>();
        List<string> calls = [];
        source.Running(2).Checkpoint(null, Save, 99).Measure(w => w.Count()).Subscribe(
            count =>
            {
                source.OnNext(0);
                source.OnError(new IOException());
                calls.Add($"{count}");
            },
            error => calls.Add(error.GetType().Name));
        Array.ForEach(Items, source.OnNext);

        calls.Should().Equal("2", nameof(IOException));
        _saved!.Items.Should().Be(3);
    }

    [Fact]
    public void A_handler_may_push_to_the_source_and_end_it()
    {
        using var source = new Subject<int>();
        List<long> counts = [];
        source.Rolling(second => DateTimeOffset.UnixEpoch.AddSeconds(second), Second).Checkpoint(null, Save, 99)
            .OnLate(_ =>
            {
                source.OnNext(5);
                source.OnCompleted();
            })
            .Measure(w => w.Count()).Subscribe(window => counts.Add(window.Value));
        source.OnNext(5);
        source.OnNext(1);

        counts.Should().Equal(2);
        (_saved!.Items, _saved.LastItem).Should().Be((3, 5));
    }

    [Fact]
    public void A_checkpoint_is_parsed_once_for_each_run()
    {
        int parses = 0;
        var sum = new MeasureBuilder<int>().Aggregate(
            () => 0, (a, b) => a + b, (a, b) => a + b, a => a, new("sum", a => [(byte)a], bytes => bytes[0] + (0 * parses++)));
        _ = Items[..5].Running(99).Checkpoint(null, Save, 99).Measure(_ => sum).Count();

        IEnumerable<int> resumed = Items[5..7].Running(99).Checkpoint(_saved!.Bytes, _ => { }, 99).Measure(_ => sum);
        (resumed.Single(), parses).Should().Be((21, 1));
        (resumed.Single(), parses).Should().Be((21, 2));
    }

    private void Save(QueryCheckpoint<int> checkpoint) => _saved = checkpoint;
}
