using System.Diagnostics.CodeAnalysis;
using System.Reactive.Subjects;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Time;

/// <summary>The idle timeout counts only the time for which a query is waiting for its source, on async and on Rx.</summary>
public class OwnWaitTests
{
    private static readonly DateTimeOffset Begin = DateTimeOffset.UnixEpoch.AddYears(50);
    private static readonly TimeSpan Tenth = TimeSpan.FromMilliseconds(100);
    private static readonly TimeWindows Seconds = TimeWindows.Of(10 * Tenth).WithIdleTimeout(10 * Tenth);

    public enum Stall
    {
        TimedSave,
        Report,
        LateHandler,
        SkipHandler,
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public Task A_source_that_is_slow_to_connect_after_a_restart_is_not_idle(bool isPushed, bool isPartitioned) => Task.Run(() =>
    {
        Row[] log = [.. Enumerable.Range(0, 200).Select(at => isPartitioned ? new Row(at / 100, at % 100, at % 100) : new(0, at, at))];
        var first = new Query(isPushed, Seconds, isPartitioned ? [0, 1] : null);
        Array.ForEach(log[..101], first.Send);
        first.End();

        var second = new Query(isPushed, Seconds, isPartitioned ? [0, 1] : null, first.Saved);
        second.Wait(tenths: 50);
        Array.ForEach(log[101..], second.Send);
        second.End();

        second.Results.Sum(window => window.LateItems).Should().Be(0);
        first.Results.Where(window => !window.IsPartial).Concat(second.Results).Sum(window => window.Value).Should().Be(200);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task Silence_after_a_restart_counts_from_the_first_item_even_if_that_is_skipped(bool isPushed) => Task.Run(() =>
    {
        var first = new Query(isPushed, Seconds, [0]);
        first.Send(new(0, 0, 0));
        first.End();

        var second = new Query(isPushed, Seconds, [0], first.Saved);
        second.Wait(tenths: 50);
        second.Send(new(0, 0, 0));
        second.Wait(tenths: 9);
        second.Results.Should().BeEmpty();
        second.Wait(tenths: 1);
        second.Results.Should().ContainSingle().Which.Value.Should().Be(1);
        second.End();
    });

    public static TheoryData<bool, bool, Stall> Stalls()
    {
        TheoryData<bool, bool, Stall> cases = [];
        foreach (Stall stall in Enum.GetValues<Stall>())
        {
            foreach (bool isPushed in (bool[])[true, false])
            {
                cases.Add(isPushed, true, stall);
                if (stall != Stall.SkipHandler)
                {
                    cases.Add(isPushed, false, stall);
                }
            }
        }

        return cases;
    }

    // The source is a backfill with an item ready every tenth of a second, and the second partition is behind the first.
    [Theory, MemberData(nameof(Stalls))]
    public Task A_stall_in_the_user_s_code_is_no_silence(bool isPushed, bool isPartitioned, Stall stall) => Task.Run(() =>
    {
        TimeWindows windows = stall == Stall.Report ? Seconds.WithReportEvery(5.5 * Tenth) : Seconds;
        var query = new Query(isPushed, windows, isPartitioned ? [0, 1] : null, stall: stall);
        for (int at = 0; at < 60; at++)
        {
            query.Send(new(at % 2, at, (at / 20) + (isPartitioned && at % 2 == 0 ? 30 : 0)));
            if (at == 25 && stall is (Stall.LateHandler or Stall.SkipHandler))
            {
                query.Send(stall == Stall.LateHandler ? new(0, at, -100) : new(1, at, 0));
            }

            query.Wait(tenths: 1);
        }

        query.End();
        query.Stalls.Should().BePositive();
        query.Results.Sum(window => window.LateItems).Should().Be(stall == Stall.LateHandler ? 1 : 0);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task Reports_come_while_time_waits_for_a_partition_that_has_sent_nothing(bool isPushed) => Task.Run(() =>
    {
        var query = new Query(isPushed, TimeWindows.Of(10 * Tenth).WithReportEvery(10 * Tenth), [0, 1, 2]);
        query.Wait(tenths: 10);
        foreach (Row row in (Row[])[new(0, 0, 5), new(0, 1, 5), new(1, 0, 3), new(1, 1, 7), new(2, 0, 3)])
        {
            query.Send(row);
            query.Wait(tenths: 10);
        }

        query.Results.Should().OnlyContain(window => window.IsPartial);
        query.Results.Select(window => (window.Start.Second, window.Value)).Should().Equal((5, 1), (5, 2), (3, 1), (5, 2), (3, 2));
        query.End();
    });

    private sealed record Row(int Partition, int Offset, int Second);

    /// <summary>A count in each window, with checkpoints. Everything takes effect at once.</summary>
    [SuppressMessage("Design", "CA1001", Justification = "A subject holds nothing that needs disposing.")]
    private sealed class Query
    {
        private readonly FakeTimeProvider _steady = new(Begin);
        private readonly TestScheduler _scheduler = new();
        private readonly Channel<Row> _channel = Channel.CreateUnbounded<Row>(new() { AllowSynchronousContinuations = true });
        private readonly Subject<Row> _subject = new();
        private readonly StallingClock _clock;
        private readonly Stall? _stall;
        private readonly Task _consumer = Task.CompletedTask;

        public Query(bool isPushed, TimeWindows windows, int[]? partitions, byte[]? from = null, Stall? stall = null)
        {
            _clock = new(_steady);
            _stall = stall;
            _scheduler.AdvanceTo(Begin.UtcTicks);
            if (isPushed)
            {
                Built(_subject.Rolling(TimeOf, windows, _scheduler)).Measure(w => w.Count()).Subscribe(Note);
            }
            else
            {
                _consumer = ConsumeAsync();
            }

            async Task ConsumeAsync()
            {
                await foreach (var window in Built(_channel.Reader.ReadAllAsync().Rolling(TimeOf, windows, _clock)).Measure(w => w.Count()))
                {
                    Note(window);
                }
            }

            EstimateQuery<Row, T> Built<T>(EstimateQuery<Row, T> query) => (partitions is null
                ? query
                : query.Partitioned(row => row.Partition, partitions, row => row.Offset).OnSkipped(_ => StallIf(Stall.SkipHandler)))
                .OnLate(_ => StallIf(Stall.LateHandler))
                .Checkpoint(from, Save, every: 5.5 * Tenth);

            static DateTimeOffset TimeOf(Row row) => Begin.AddDays(-1).AddSeconds(row.Second);
        }

        public List<WindowResult<DateTimeOffset, long>> Results { get; } = [];

        public byte[]? Saved { get; private set; }

        public int Stalls { get; private set; }

        public void Send(Row row)
        {
            _subject.OnNext(row);
            _channel.Writer.TryWrite(row);
        }

        public void Wait(int tenths)
        {
            for (int half = 0; half < 2 * tenths; half++)
            {
                _scheduler.AdvanceBy(Tenth.Ticks / 2);
                _steady.Advance(Tenth / 2);
            }
        }

        public void End()
        {
            _subject.OnCompleted();
            _channel.Writer.Complete();
            _consumer.GetAwaiter().GetResult();
        }

        private void Save(QueryCheckpoint<Row> checkpoint)
        {
            Saved = checkpoint.Bytes;
            StallIf(Stall.TimedSave);
        }

        private void Note(WindowResult<DateTimeOffset, long> window)
        {
            Results.Add(window);
            StallIf(Stall.Report, window.IsPartial);
        }

        // The time passes without any timer firing, as it does while a thread is blocked.
        private void StallIf(Stall stall, bool condition = true)
        {
            if (_stall == stall && condition && Stalls++ == 0)
            {
                _scheduler.Sleep(25 * Tenth.Ticks);
                _clock.Stalled += 25 * Tenth;
            }
        }
    }

    private sealed class StallingClock(FakeTimeProvider steady) : TimeProvider
    {
        public TimeSpan Stalled { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override DateTimeOffset GetUtcNow() => steady.GetUtcNow() + Stalled;

        public override long GetTimestamp() => GetUtcNow().UtcTicks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            steady.CreateTimer(callback, state, dueTime, period);
    }
}
