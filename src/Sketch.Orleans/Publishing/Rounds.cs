using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sketch.Orleans.Publishing;

/// <summary>Decides when a long-lived publisher sends. A round tries each name once, so a failing name holds up no other.</summary>
internal sealed class Rounds<TSource>(Destination to, Topics<TSource> topics, Progress progress, Budget budget)
{
    // With this many calls in flight, Orleans and Redis batch them, and the list of names stores several new names in one write.
    private const int NamesAtOnce = 512;
    private const int FailuresOfAnOutage = 32;

    private readonly TaskCompletionSource _firstTry = NewSignal();
    private TaskCompletionSource _woken = NewSignal();
    private TaskCompletionSource? _flushed;
    private Topic<TSource>? _undefined;

    // The stopwatch's timestamp at the start of the current round, or 0 between rounds, and how long the last round took.
    private long _began;
    private TimeSpan _lastTook;

    public Task FirstTry => _firstTry.Task;

    /// <summary>Whether this round or the last took longer than both the interval and a second, which no ordinary round does.</summary>
    public bool IsBehind()
    {
        long began = Volatile.Read(ref _began);
        long took = Math.Max(_lastTook.Ticks, began == 0 ? 0 : Stopwatch.GetElapsedTime(began).Ticks);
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
        // The first round defines the name, so that a mismatch of settings shows at once, and the name can be read before its first item.
        _undefined = topics.Open("");
        List<TaskCompletionSource?> flushes = [];
        Topic<TSource>[] due = [];
        long lastRound = 0;
        for (int failures = 0; !token.IsCancellationRequested;)
        {
            if (failures == 0 || _woken.Task.IsCompleted || to.Link.Clock.GetElapsedTime(lastRound) >= to.Options.Interval)
            {
                Interlocked.Exchange(ref _woken, NewSignal());
                flushes.RemoveAll(flush => flush is null);
                flushes.Add(Interlocked.Exchange(ref _flushed, null));
                lastRound = to.Link.Clock.GetTimestamp();
                due = topics.All;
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

            TimeSpan pause = failures > 0 ? Backoff.After(failures) : budget.IsHalfFull ? Backoff.After(1) : to.Options.TimerInterval;
            await _woken.Task.WaitAsync(pause, to.Link.Clock, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        topics.Stop();
        topics.Abandon(topics.All, $"The host stopped before the cluster had confirmed all items of '{to.Name}'.");
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <returns>The names to try again.</returns>
    private async Task<Topic<TSource>[]> SendAsync(Topic<TSource>[] due, CancellationToken token)
    {
        ConcurrentQueue<Topic<TSource>> failed = [];
        long batches = progress.Report.Batches;
        string? cause = null;

        // After many failures and no success, the cluster is taken to be down and the remaining names are skipped. Shuffling keeps a few
        // names that always fail from starving the same others in every round.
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
