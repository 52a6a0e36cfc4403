using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Runtime.CompilerServices;
using CsCheck;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>
/// Stops a query again and again, over sources that never give an item twice: a queue, a channel and a subject. Time is virtual, and
/// continuations run at once, so each case is the same in every run.
/// </summary>
public class NothingLostTests
{
    private static readonly DateTimeOffset Begin = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(10);

    private static readonly Measure<Row, int[]> Ids = new MeasureBuilder<Row>().Aggregate<int[], int[]>(
        () => [],
        (ids, row) => [.. ids, row.Id],
        (first, second) => [.. first, .. second],
        ids => [.. ids],
        new("ids", ids => [.. ids.Select(id => (byte)id)], bytes => [.. bytes.Select(id => (int)id)]));

    public enum Source
    {
        Sequence,
        Async,
        Observable,
    }

    public enum Way
    {
        /// <summary>The token is cancelled, or the subscription disposed, between two items or while one is being read.</summary>
        Cancel,

        /// <summary>The same, from inside a selector.</summary>
        CancelInSelector,

        /// <summary>The consumer disposes the query while it holds a result, and the source's next item has arrived meanwhile.</summary>
        Dispose,

        /// <summary>The consumer leaves its loop, or takes only so many results.</summary>
        Leave,

        SourceFails,
    }

    private enum Shape
    {
        Running,
        ByCount,
        ByEventTime,
        ByEventTimeWithTimers,
        RunningByStopwatch,
        ByStopwatch,
        ByWallClock,
    }

    // A sequence has no token.
    public static TheoryData<Source, Way> Cases { get; } = ToData(
        from source in Enum.GetValues<Source>()
        from way in Enum.GetValues<Way>()
        where source != Source.Sequence || way is not (Way.Cancel or Way.CancelInSelector)
        select (source, way));

    [Theory, MemberData(nameof(Cases))]
    public Task Every_item_is_counted_once_or_handed_to_a_handler(Source source, Way way) => Task.Run(() =>
    {
        int stops = 0;
        Gen.Select(Gen.Int[0, (int)(source == Source.Sequence ? Shape.ByEventTime : Shape.ByWallClock)], Gen.Int[1, 3], Gen.Int).ForAll(
            input => stops += new Trial(source, way, (Shape)input.Item1, input.Item2, input.Item3).Check(), cases: 150);
        stops.Should().BeGreaterThan(300, "most cases should be stopped several times");
    });

    private static TheoryData<Source, Way> ToData(IEnumerable<(Source Source, Way Way)> cases)
    {
        TheoryData<Source, Way> data = [];
        cases.ToList().ForEach(each => data.Add(each.Source, each.Way));
        return data;
    }

    /// <summary>An item that arrives at one second of the clock, and is stamped with another.</summary>
    private sealed record Row(int Id, int Partition, int Offset, int Arrives, int Stamped);

    private sealed class Trial(Source source, Way way, Shape shape, int steps, int seed)
    {
        private readonly Random _random = new(seed);
        private readonly FakeTimeProvider _clock = new(Begin);
        private readonly TestScheduler _scheduler = new();
        private readonly Queue<Row> _channel = new();
        private readonly Queue<Row> _unsent = new();
        private readonly List<int> _handled = [];

        // A result that comes again replaces the earlier one with the same end.
        private readonly SortedDictionary<long, int[]> _results = [];
        private QueryCheckpoint<Row>? _saved;
        private Action _stop = () => { };
        private Action _wake = () => { };
        private int _itemsLeft;
        private int _resultsLeft;

        private bool IsRunning => shape is Shape.Running or Shape.RunningByStopwatch;

        private TimeWindows Windows => shape == Shape.ByEventTimeWithTimers
            ? TimeWindows.Of(steps * Step, Step) with { IdleTimeout = Step, ReportEvery = 1.5 * Step }
            : TimeWindows.Of(steps * Step, Step);

        /// <returns>How often the query was stopped.</returns>
        public int Check()
        {
            int count = _random.Next(20, 120);
            for (int id = 0, second = 0; id < count; id++)
            {
                second += _random.Next(8) == 0 ? _random.Next(40) : _random.Next(3);
                _unsent.Enqueue(new(id, id % 2, id - (_random.Next(9) == 0 ? 2 : 0), second, second - _random.Next(1 + _random.Next(25))));
            }

            _scheduler.AdvanceTo(Begin.UtcTicks);
            int stops = 0;
            for (; stops < 6 && _unsent.Count > 0; stops++)
            {
                _itemsLeft = way is Way.Dispose or Way.Leave ? int.MaxValue : _random.Next(1, 25);
                _resultsLeft = way is Way.Dispose or Way.Leave ? _random.Next(1, 4) : int.MaxValue;
                Run();
            }

            _itemsLeft = _resultsLeft = int.MaxValue;
            Run();

            // An item is in as many sliding windows as a window has steps, or fewer at the end, and those follow one another.
            int[][] results = IsRunning ? [_results.Values.Last()] : [.. _results.Values];
            IEnumerable<int> counted = results.SelectMany((ids, at) => steps > 1 && at > 0 ? ids.Except(results[at - 1]) : ids);
            results.Should().AllSatisfy(ids => ids.Should().OnlyHaveUniqueItems());
            counted.Concat(_handled).Order().Should().Equal(Enumerable.Range(0, count));
            return stops;
        }

        private void Run()
        {
            Exception? error = Record.Exception(source switch { Source.Sequence => Pull, Source.Async => Await, _ => (Action)Push });
            (error is null or IOException or OperationCanceledException).Should().BeTrue("{0} is no way to stop", error);
        }

        private void Pull()
        {
            IEnumerable<Row> rows = Taken();
            IEnumerable<(long, int[])> results = shape switch
            {
                Shape.Running => Stored(rows.Running(7)).Measure(Watched).Select(Total),
                Shape.ByCount => Stored(rows.Rolling(7 * steps, 7)).Measure(Watched).Select(Window),
                _ => Late(rows.Rolling(TimeOf, Windows)).Measure(Watched).Select(Window),
            };
            _ = results.Take(way == Way.Leave ? _resultsLeft : int.MaxValue).All(Keep);

            IEnumerable<Row> Taken()
            {
                while (_unsent.TryDequeue(out Row? row))
                {
                    yield return row;
                    if (--_itemsLeft == 0)
                    {
                        throw new IOException();
                    }
                }
            }
        }

        private void Await()
        {
            using var cancellation = new CancellationTokenSource();
            using var ending = new CancellationTokenSource();
            _stop = cancellation.Cancel;
            IAsyncEnumerable<Row> rows = Taken();
            IAsyncEnumerable<(long, int[])> results = shape switch
            {
                Shape.Running => Stored(rows.Running(7)).Measure(Watched).Select(Total),
                Shape.ByCount => Stored(rows.Rolling(7 * steps, 7)).Measure(Watched).Select(Window),
                Shape.RunningByStopwatch => Stored(rows.Running(Step, _clock)).Measure(Watched).Select(Total),
                Shape.ByStopwatch => Stored(rows.Rolling(steps * Step, Step, _clock)).Measure(Watched).Select(Window),
                Shape.ByWallClock => Stored(rows.Rolling(Windows, _clock)).Measure(Watched).Select(Window),
                _ => Late(rows.Rolling(TimeOf, Windows, _clock)).Measure(Watched).Select(Window),
            };
            Task consumer = ConsumeAsync();
            while (!consumer.IsCompleted && !cancellation.IsCancellationRequested && _resultsLeft > 0 && _unsent.TryPeek(out Row? next))
            {
                _clock.SetUtcNow(new[] { _clock.GetUtcNow(), Begin.AddSeconds(next.Arrives) }.Max());
                Send();
                if (way == Way.Cancel && seed % 2 == 0 && _itemsLeft <= 1)
                {
                    _stop();
                }
            }

            if (!cancellation.IsCancellationRequested && _resultsLeft > 0)
            {
                ending.Cancel();
            }

            consumer.GetAwaiter().GetResult();

            async Task ConsumeAsync()
            {
                await foreach ((long, int[]) result in results.Take(_resultsLeft).WithCancellation(cancellation.Token))
                {
                    if (!Keep(result) && way == Way.Dispose)
                    {
                        Send();
                        break;
                    }
                }
            }

            // Like a channel's own ReadAllAsync, it looks at its token only when it has to wait.
            async IAsyncEnumerable<Row> Taken([EnumeratorCancellation] CancellationToken token = default)
            {
                while (_channel.Count > 0 || !ending.IsCancellationRequested)
                {
                    if (_channel.TryDequeue(out Row? row))
                    {
                        CountDown(way == Way.Cancel);
                        yield return row;
                        _ = way == Way.SourceFails && --_itemsLeft == 0 ? throw new IOException() : 0;
                        continue;
                    }

                    var ready = new TaskCompletionSource();
                    using CancellationTokenRegistration onStop = token.Register(() => ready.TrySetCanceled(token));
                    using CancellationTokenRegistration onEnd = ending.Token.Register(() => ready.TrySetResult());
                    _wake = () => ready.TrySetResult();
                    await ready.Task;
                }
            }

            void Send()
            {
                if (_unsent.TryDequeue(out Row? row))
                {
                    _channel.Enqueue(row);
                    _wake();
                }
            }
        }

        private void Push()
        {
            using var rows = new Subject<Row>();
            IObservable<(long, int[])> results = shape switch
            {
                Shape.Running => Stored(rows.Running(7)).Measure(Watched).Select(Total),
                Shape.ByCount => Stored(rows.Rolling(7 * steps, 7)).Measure(Watched).Select(Window),
                Shape.RunningByStopwatch => Stored(rows.Running(Step, _scheduler)).Measure(Watched).Select(Total),
                Shape.ByStopwatch => Stored(rows.Rolling(steps * Step, Step, _scheduler)).Measure(Watched).Select(Window),
                Shape.ByWallClock => Stored(rows.Rolling(Windows, _scheduler)).Measure(Watched).Select(Window),
                _ => Late(rows.Rolling(TimeOf, Windows, _scheduler)).Measure(Watched).Select(Window),
            };

            // The results that wait in a checkpoint come inside Subscribe, where nobody can leave yet.
            (int resultsLeft, _resultsLeft) = (_resultsLeft, int.MaxValue);
            using var left = new Subject<bool>();
            Exception? failure = null;
            using IDisposable subscription = results.TakeUntil(left).Subscribe(result => _ = Keep(result) || Leave(), e => failure = e);
            _resultsLeft = resultsLeft;
            _stop = way == Way.Leave ? () => left.OnNext(true) : subscription.Dispose;
            while (rows.HasObservers && _unsent.TryPeek(out Row? next))
            {
                // Either the timers that are due come before the item, or the item finds them overdue.
                long wait = Math.Max(0, Begin.AddSeconds(next.Arrives).UtcTicks - _scheduler.Clock);
                (_random.Next(2) == 0 ? _scheduler.Sleep : (Action<long>)_scheduler.AdvanceBy)(wait);
                if (rows.HasObservers && _unsent.TryDequeue(out _))
                {
                    rows.OnNext(next);
                    CountDown(way == Way.Cancel);
                }

                if (way == Way.SourceFails && --_itemsLeft == 0)
                {
                    rows.OnError(new IOException());
                }
            }

            rows.OnCompleted();
            _ = failure is null ? 0 : throw failure;

            bool Leave()
            {
                _stop();
                return false;
            }
        }

        private EstimateQuery<Row, T> Stored<T>(EstimateQuery<Row, T> query) =>
            (seed % 3 == 0 ? query : query.Partitioned(row => row.Partition, [0, 1], row => row.Offset).OnSkipped(Handle))
            .Checkpoint(_saved?.Bytes, checkpoint => _saved = checkpoint, every: 15);

        private EstimateQuery<Row, T> Late<T>(EstimateQuery<Row, T> query) => Stored(query.OnLate(Handle));

        private Measure<Row, int[]> Watched(MeasureBuilder<Row> w) => w.Select(
            row =>
            {
                CountDown(way == Way.CancelInSelector);
                return row;
            },
            _ => Ids);

        private void CountDown(bool applies)
        {
            if (applies && --_itemsLeft == 0)
            {
                _stop();
            }
        }

        private void Handle(Row row) => _handled.Add(row.Id);

        /// <returns>Whether the consumer wants more.</returns>
        private bool Keep((long End, int[] Ids) result)
        {
            _results[result.End] = result.Ids;
            return --_resultsLeft > 0;
        }

        private static DateTimeOffset TimeOf(Row row) => Begin.AddSeconds(row.Stamped);

        private static (long, int[]) Total(int[] ids) => (0, ids);

        private static (long, int[]) Window(WindowResult<long, int[]> window) => ((window.End + 6) / 7, window.Value);

        private static (long, int[]) Window(WindowResult<DateTimeOffset, int[]> window) => (window.End.UtcTicks, window.Value);
    }
}
