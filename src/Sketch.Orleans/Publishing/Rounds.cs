using System.Collections.Concurrent;
using System.Diagnostics;
using Sketch.Linq.Calendars;
using Sketch.Orleans.Monitoring;

namespace Sketch.Orleans.Publishing;

/// <summary>
/// Decides when a long-lived publisher sends. A round tries each name once, so one that keeps failing holds up no other.
/// </summary>
internal sealed class Rounds<TSource>(Destination to, Topics<TSource> topics, Progress progress, Budget budget)
{
    // So many that Orleans and Redis move them in batches, and the list of names takes several in a write.
    private const int NamesAtOnce = 512;
    private const int FailuresOfAnOutage = 32;

    private readonly TaskCompletionSource _firstTry = NewSignal();
    private TaskCompletionSource _woken = NewSignal();
    private TaskCompletionSource? _flushed;
    private Topic<TSource>? _undefined;

    // In real time: when the round under way began, or 0, and how long the last one took.
    private long _began;
    private TimeSpan _lastTook;

    public Task FirstTry => _firstTry.Task;

    /// <summary>Whether this round or the last has outlasted the interval, and a second, which no ordinary round does.</summary>
    public bool IsBehind()
    {
        long began = Volatile.Read(ref _began), took = Math.Max(_lastTook.Ticks, began == 0 ? 0 : Stopwatch.GetElapsedTime(began).Ticks);
        return took > Math.Max(to.Options.Interval.Ticks, TimeSpan.TicksPerSecond);
    }

    public void Wake() => Volatile.Read(ref _woken).TrySetResult();

    /// <summary>Completes once every name has been sent without a failure, in rounds that begin after the call.</summary>
    public Task FlushAsync()
    {
        TaskCompletionSource fresh = NewSignal();
        Task flushed = (Interlocked.CompareExchange(ref _flushed, fresh, null) ?? fresh).Task;
        Wake();
        return flushed;
    }

    public async Task RunAsync(CancellationToken token)
    {
        // A mismatch shows at once, and the name can be read before its first item.
        _undefined = topics.Open("");
        List<TaskCompletionSource?> flushes = [];
        Topic<TSource>[] due = [];
        for ((long lastRound, int failures) = (0, 0); !token.IsCancellationRequested;)
        {
            if (failures == 0 || _woken.Task.IsCompleted || to.Link.Clock.GetElapsedTime(lastRound) >= to.Options.Interval)
            {
                Interlocked.Exchange(ref _woken, NewSignal());
                flushes.RemoveAll(flush => flush is null);
                flushes.Add(Interlocked.Exchange(ref _flushed, null));
                (lastRound, due) = (to.Link.Clock.GetTimestamp(), topics.All);
            }

            Volatile.Write(ref _began, Stopwatch.GetTimestamp());
            due = await SendAsync(due, token);
            _lastTook = Stopwatch.GetElapsedTime(Interlocked.Exchange(ref _began, 0));
            _firstTry.TrySetResult();
            failures = due is [] ? 0 : failures + 1;
            if (failures == 0)
            {
                flushes.ForEach(flush => flush?.SetResult());
                flushes.Clear();
            }

            TimeSpan pause = failures > 0 ? Backoff.After(failures) : budget.IsHalfFull ? Backoff.After(1) : to.Options.Interval;
            await _woken.Task.WaitAsync(TimerWait.Between(TimeSpan.Zero, pause), to.Link.Clock, token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        topics.Stop();
        topics.Abandon(topics.All, $"The host stopped before the cluster had confirmed all items of '{to.Name}'.");
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <returns>The names to try again.</returns>
    private async Task<Topic<TSource>[]> SendAsync(Topic<TSource>[] due, CancellationToken token)
    {
        ConcurrentQueue<Topic<TSource>> failed = [];
        (long batches, string? cause) = (progress.Report.Batches, null);

        // After many failures and no success the cluster is away, and the rest are not tried. So each round has another order.
        Random.Shared.Shuffle(due);
        await Parallel.ForEachAsync(due, new ParallelOptions { MaxDegreeOfParallelism = NamesAtOnce }, async (topic, _) =>
        {
            if (token.IsCancellationRequested || (failed.Count >= FailuresOfAnOutage && progress.Report.Batches == batches))
            {
                failed.Enqueue(topic);
                return;
            }

            try
            {
                await topics.SendAsync(topic, mustDefine: topic == _undefined, token);
                Interlocked.CompareExchange(ref _undefined, null, topic);
            }
            catch (Exception error)
            {
                cause = error.Brief();
                failed.Enqueue(topic);
            }
        });

        progress.SetFailure(token.IsCancellationRequested ? null : cause);
        return [.. failed];
    }
}
