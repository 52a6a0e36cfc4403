using System.Reactive.Concurrency;
using System.Reactive.Subjects;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Time;

/// <summary>
/// A live source of timestamps, async or Rx, on a virtual clock whose wall time can be set. Everything takes effect at once.
/// </summary>
internal sealed class Rig : IDisposable
{
    public static readonly DateTimeOffset Begin = new(2024, 1, 1, 10, 0, 0, TimeSpan.Zero);

    private readonly Channel<DateTimeOffset> _channel =
        Channel.CreateUnbounded<DateTimeOffset>(new() { AllowSynchronousContinuations = true });
    private readonly Subject<DateTimeOffset> _subject = new();
    private readonly Provider _provider = new();
    private readonly Scheduler _scheduler;
    private Task? _consumer;

    private Rig() => _scheduler = new(_provider);

    public DateTimeOffset Now => _provider.GetUtcNow();

    /// <summary>Each result, with the seconds from the beginning to its emission and to its start.</summary>
    public List<(double At, double Start, long Count, bool IsPartial)> Results { get; } = [];

    public List<(double At, QueryCheckpoint<DateTimeOffset> Checkpoint)> Saves { get; } = [];

    public long Late { get; private set; }

    public long Early { get; private set; }

    /// <summary>Runs a script against a count of the windows, on both kinds of source.</summary>
    public static Task Both(
        TimeWindows windows, bool byEventTime, Action<Rig> script, TimeSpan? saveEvery = null, byte[]? resumeFrom = null) => Task.Run(() =>
    {
        var rig = new Rig();
        var live = byEventTime ? rig._subject.Rolling(t => t, windows, rig._scheduler) : rig._subject.Rolling(windows, rig._scheduler);
        using (Saved(live).Measure(w => w.Count()).Subscribe(rig.Note))
        {
            script(rig);
        }

        rig = new();
        IAsyncEnumerable<DateTimeOffset> items = rig._channel.Reader.ReadAllAsync();
        var stream = byEventTime ? items.Rolling(t => t, windows, rig._provider) : items.Rolling(windows, rig._provider);
        rig._consumer = rig.ConsumeAsync(Saved(stream).Measure(w => w.Count()));
        script(rig);
        rig.End();

        EstimateQuery<DateTimeOffset, T> Saved<T>(EstimateQuery<DateTimeOffset, T> query) =>
            saveEvery is TimeSpan every ? query.Checkpoint(resumeFrom, c => rig.Saves.Add((rig.Seconds, c)), every) : query;
    });

    private double Seconds => (Now - _provider.Skew - Begin).TotalSeconds;

    /// <summary>Sends an item that is stamped so far from now.</summary>
    public void Send(double seconds = 0)
    {
        DateTimeOffset time = Now.AddSeconds(seconds);
        _subject.OnNext(time);
        _channel.Writer.TryWrite(time);
    }

    public void Wait(int seconds)
    {
        for (int i = 0; i < seconds; i++)
        {
            _provider.Advance(TimeSpan.FromSeconds(1));
        }
    }

    public void SetWallClock(TimeSpan by) => _provider.Skew += by;

    public void Dispose() => _subject.Dispose();

    public void End()
    {
        _subject.OnCompleted();
        _channel.Writer.TryComplete();
        _consumer?.Wait();
    }

    private async Task ConsumeAsync(IAsyncEnumerable<WindowResult<DateTimeOffset, long>> results)
    {
        await foreach (WindowResult<DateTimeOffset, long> result in results)
        {
            Note(result);
        }
    }

    private void Note(WindowResult<DateTimeOffset, long> result)
    {
        Results.Add((Seconds, (result.Start - Begin).TotalSeconds, result.Value, result.IsPartial));
        (Late, Early) = (Late + result.LateItems, Early + result.EarlyItems);
    }

    private sealed class Provider : TimeProvider
    {
        private readonly FakeTimeProvider _steady = new(Begin);

        public TimeSpan Skew { get; set; }

        public override long TimestampFrequency => _steady.TimestampFrequency;

        public void Advance(TimeSpan time) => _steady.Advance(time);

        public override DateTimeOffset GetUtcNow() => _steady.GetUtcNow() + Skew;

        public override long GetTimestamp() => _steady.GetTimestamp();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            _steady.CreateTimer(callback, state, dueTime, period);
    }

    private sealed class Scheduler(Provider provider) : LocalScheduler, IStopwatch
    {
        public override DateTimeOffset Now => provider.GetUtcNow();

        public TimeSpan Elapsed => Now - provider.Skew - Begin;

        public override IStopwatch StartStopwatch() => this;

        public override IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action) =>
            provider.CreateTimer(_ => action(this, state), null, dueTime > TimeSpan.Zero ? dueTime : new(1), Timeout.InfiniteTimeSpan);
    }
}
