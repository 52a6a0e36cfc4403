using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Microsoft.Reactive.Testing;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Shapes;

public class RxClockTests : ReactiveTest
{
    private const long Second = TimeSpan.TicksPerSecond;
    private const long Begin = 3 * Second;
    private static readonly TimeSpan Ten = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TestScheduler _scheduler = new();

    [Fact]
    public void Idle_steps_emit_and_completion_flushes_once()
    {
        ITestableObservable<char> source = Source(26, (1, 'a'), (2, 'b'), (25, 'a'));

        Run(source.Rolling(Ten, _scheduler).EstimateDistinct()).Should().Equal(
            Window(10, 0, 10, 2), Window(20, 10, 20, 0), Window(26, 20, 30, 1), OnCompleted<WindowEstimate<DateTimeOffset>>(At(26)));
        source.Subscriptions.Should().Equal(Subscribe(Begin, At(26)));
    }

    [Fact]
    public void Sliding_windows_start_at_the_subscription_and_forget_old_steps() =>
        Run(Source(35, (1, 'a'), (12, 'a'), (13, 'b')).Rolling(2 * Ten, Ten, _scheduler).EstimateF2()).SkipLast(1)
            .Should().Equal(Window(10, 0, 10, 1), Window(20, 0, 20, 5), Window(30, 10, 30, 2), Window(35, 20, 40, 0));

    [Fact]
    public void An_item_on_the_edge_belongs_to_the_next_window_and_an_end_on_the_edge_adds_none() =>
        Run(Source(20, (10, 'a')).Rolling(Ten, _scheduler).ApproxCount()).SkipLast(1)
            .Should().Equal(Window(10, 0, 10, 0), Window(20, 10, 20, 1));

    [Fact]
    public void An_item_at_the_very_end_is_not_lost() =>
        Run(Source(10, (10, 'a')).Rolling(Ten, _scheduler).ApproxCount()).SkipLast(1)
            .Should().Equal(Window(10, 0, 10, 0), Window(10, 10, 20, 1));

    [Fact]
    public void A_source_that_ends_at_once_gives_one_exact_zero() =>
        Run(Observable.Empty<char>().Rolling(Ten, _scheduler).ApproxCount()).SkipLast(1).Should().Equal(Window(0, 0, 10, 0));

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(5000, 20_000, 2)]
    [InlineData(30_000, 20_000, 0)]
    public void A_wait_is_rounded_up_to_milliseconds_so_that_no_timer_spins(long now, long deadline, int milliseconds) =>
        Calendars.TimerWait.Between(new(now), new(deadline)).Should().Be(TimeSpan.FromMilliseconds(milliseconds));

    [Fact]
    public void Running_reports_everything_so_far() =>
        Run(Source(26, (1, 'a'), (2, 'b'), (25, 'c')).Running(Ten, _scheduler).EstimateDistinct()).Should().Equal(
            OnNext(At(10), Estimate.Exact(2)), OnNext(At(20), Estimate.Exact(2)), OnNext(At(26), Estimate.Exact(3)),
            OnCompleted<Estimate>(At(26)));

    [Fact]
    public void A_step_longer_than_any_timer_still_ends_on_time()
    {
        var ends = new List<long>();
        using IDisposable subscription = Observable.Never<int>().Running(TimeSpan.FromDays(100), _scheduler).ApproxCount()
            .Subscribe(_ => ends.Add(_scheduler.Clock));
        _scheduler.AdvanceTo(250 * TimeSpan.TicksPerDay);
        ends.Should().Equal(100 * TimeSpan.TicksPerDay, 200 * TimeSpan.TicksPerDay);
    }

    [Fact]
    public async Task The_longest_step_works_on_the_real_clock() =>
        (await Observable.Return(1).Rolling(TimeSpan.MaxValue).ApproxCount())
            .Should().Match<WindowEstimate<DateTimeOffset>>(w => w.End == DateTimeOffset.MaxValue && w.Estimate == 1.0);

    [Theory]
    [InlineData(true, new double[] { 1, 0, 1 })]
    [InlineData(false, new double[] { 1, 1 })]
    public void A_timer_and_a_source_that_meet_in_the_observer_take_turns(bool timerIsFirst, double[] expected)
    {
        using var source = new Subject<int>();
        var scheduler = new ManualScheduler();
        Action push = () => source.OnNext(0);
        Action first = timerIsFirst ? scheduler.Fire : push;
        var second = new Thread(timerIsFirst ? push.Invoke : scheduler.Fire) { IsBackground = true };
        List<double> counts = [];
        using IDisposable subscription = source.Rolling(Ten, scheduler).ApproxCount().Subscribe(window =>
        {
            counts.Add(window.Estimate);
            if (counts.Count == 1)
            {
                // While the observer has the first window, the other thread arrives with a step of its own to close.
                scheduler.Advance(Ten);
                second.Start();
                SpinWait.SpinUntil(() => !second.IsAlive || second.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Patience)
                    .Should().BeTrue();
                counts.Should().HaveCount(1, "calls of the observer must not overlap");
            }
        });

        push();
        scheduler.Advance(Ten);
        first();
        second.Join(Patience).Should().BeTrue();
        counts.Should().HaveCount(2, "the second thread closes its step once it has its turn");

        source.OnCompleted();
        counts.Should().Equal(expected);
    }

    [Fact]
    public async Task A_timer_on_another_thread_against_a_busy_source_loses_no_item_and_never_overlaps()
    {
        const int Steps = 300;
        using var source = new Subject<int>();
        var scheduler = new ManualScheduler();
        int inside = 0, overlaps = 0;
        var windows = new List<WindowEstimate<DateTimeOffset>>();
        using IDisposable subscription = source.Rolling(Ten, scheduler).ApproxCount(epsilon: 1e-6).Subscribe(window =>
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref inside) - 1);
            windows.Add(window);
            Interlocked.Decrement(ref inside);
        });

        long pushed = 0;
        Task timer = Task.Factory.StartNew(EndSteps, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (!timer.IsCompleted)
        {
            source.OnNext(0);
            Interlocked.Increment(ref pushed);
        }

        await timer;
        source.OnCompleted();
        overlaps.Should().Be(0);
        windows.Count.Should().BeInRange(Steps, Steps + 1);
        windows.Sum(window => window.Estimate).Should().Be(pushed);
        windows.Skip(1).Select(window => window.Start).Should().Equal(windows.SkipLast(1).Select(window => window.End));

        // Each step ends only once the source is seen to be pushing, so that the two threads race to close it.
        void EndSteps()
        {
            for (int step = 0; step < Steps; step++)
            {
                long seen = Volatile.Read(ref pushed);
                SpinWait.SpinUntil(() => Volatile.Read(ref pushed) > seen, Patience).Should().BeTrue();
                scheduler.Advance(Ten);
                scheduler.Fire();
            }
        }
    }

    private static long At(int seconds) => Begin + (seconds * Second);

    private static Recorded<Notification<WindowEstimate<DateTimeOffset>>> Window(int emitted, int start, int end, double value) =>
        OnNext(
            At(emitted), new WindowEstimate<DateTimeOffset>(
                new(At(start), TimeSpan.Zero), new(At(end), TimeSpan.Zero), Estimate.Exact(value)));

    private ITestableObservable<char> Source(int end, params (int Seconds, char Item)[] items) =>
        _scheduler.CreateHotObservable([.. items.Select(item => OnNext(At(item.Seconds), item.Item)), OnCompleted<char>(At(end))]);

    private IList<Recorded<Notification<T>>> Run<T>(IObservable<T> query) => _scheduler.Start(() => query, 1, Begin, At(100)).Messages;

    /// <summary>Virtual time that several threads may use. The last timer that was set runs on the thread that calls Fire.</summary>
    private sealed class ManualScheduler : LocalScheduler, IStopwatch
    {
        private long _ticks;
        private Action? _timer;

        public override DateTimeOffset Now => DateTimeOffset.UnixEpoch + Elapsed;

        public TimeSpan Elapsed => new(Volatile.Read(ref _ticks));

        public void Advance(TimeSpan time) => Interlocked.Add(ref _ticks, time.Ticks);

        public void Fire() => Interlocked.Exchange(ref _timer, null)?.Invoke();

        public override IStopwatch StartStopwatch() => this;

        public override IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
        {
            Volatile.Write(ref _timer, () => action(this, state));
            return Disposable.Empty;
        }
    }
}
