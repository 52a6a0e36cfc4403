using System.Collections.Concurrent;
using Sketch.Linq.Queries;
using Sketch.Orleans.Monitoring;

namespace Sketch.Orleans.Publishing;

/// <summary>
/// Decides when a long-lived publisher sends. A round tries each name once, so one that keeps failing holds up no other.
/// </summary>
internal sealed class Rounds(Destination to, Topics topics, Progress progress, Budget budget)
{
    private const int NamesAtOnce = 32;

    private readonly TaskCompletionSource _firstTry = NewSignal();
    private TaskCompletionSource _woken = NewSignal();
    private TaskCompletionSource? _flushed;
    private Topic? _undefined;

    public Task FirstTry => _firstTry.Task;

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
        Topic[] due = [];
        for ((long lastRound, int failures) = (0, 0); !token.IsCancellationRequested;)
        {
            if (failures == 0 || _woken.Task.IsCompleted || to.Link.Clock.GetElapsedTime(lastRound) >= to.Options.Interval)
            {
                Interlocked.Exchange(ref _woken, NewSignal());
                flushes.RemoveAll(flush => flush is null);
                flushes.Add(Interlocked.Exchange(ref _flushed, null));
                (lastRound, due) = (to.Link.Clock.GetTimestamp(), topics.All);
            }

            due = await SendAsync(due, token);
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
    private async Task<Topic[]> SendAsync(Topic[] due, CancellationToken token)
    {
        ConcurrentQueue<Topic> failed = [];
        (long batches, string? cause) = (progress.Report.Batches, null);

        // After many failures and no success the cluster is away, and the rest are not tried. So each round has another order.
        Random.Shared.Shuffle(due);
        await Parallel.ForEachAsync(due, new ParallelOptions { MaxDegreeOfParallelism = NamesAtOnce }, async (topic, _) =>
        {
            if (token.IsCancellationRequested || (failed.Count >= NamesAtOnce && progress.Report.Batches == batches))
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
