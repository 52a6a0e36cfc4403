using System.Reactive.Linq;
using System.Runtime.CompilerServices;

namespace Sketch.Orleans.Reading;

/// <summary>Repeats a read, at once and then at every step, until the host stops.</summary>
internal static class Poller
{
    public static IAsyncEnumerable<TResult> Poll<TResult>(
        ClusterLink link, string name, Func<CancellationToken, Task<TResult>> read, TimeSpan step, string parameter) =>
        step < TimeSpan.FromMilliseconds(1)
            ? throw new ArgumentOutOfRangeException(parameter, step, $"{parameter} must be a millisecond or more.")
        : step > TimeSpan.FromDays(1) ? throw new ArgumentOutOfRangeException(parameter, step, $"{parameter} must be at most a day.")
        : PollAsync(link, name, read, step);

    public static IObservable<TResult> Observe<TResult>(IAsyncEnumerable<TResult> results) =>
        Observable.Create<TResult>(async (observer, token) =>
    {
        await foreach (TResult result in results.WithCancellation(token).ConfigureAwait(false))
        {
            observer.OnNext(result);
        }
    });

    private static async IAsyncEnumerable<TResult> PollAsync<TResult>(
        ClusterLink link,
        string name,
        Func<CancellationToken, Task<TResult>> read,
        TimeSpan step,
        [EnumeratorCancellation] CancellationToken token = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(token, link.Stopped);

        // A PeriodicTimer folds missed ticks into one, so nothing queues up for a slow consumer.
        using var timer = new PeriodicTimer(step, link.Clock);
        using CancellationTokenRegistration onStop = stop.Token.Register(timer.Dispose);
        do
        {
            TResult result;
            try
            {
                result = await read(stop.Token).ConfigureAwait(false);
            }
            catch (Exception error) when (!Tally.IsRefusal(error) && error is not OrleansConfigurationException)
            {
                // A dashboard should outlive an outage, and may start before the first publisher.
                if (!stop.IsCancellationRequested)
                {
                    link.Logger.SkippedStep(name, error.Brief());
                }

                continue;
            }

            yield return result;
        }
        while (await timer.WaitForNextTickAsync(CancellationToken.None).ConfigureAwait(false));

        token.ThrowIfCancellationRequested();
    }
}
