namespace Sketch.Orleans.Publishing;

/// <summary>The pauses between tries, which double up to 5 seconds.</summary>
internal static class Backoff
{
    // Each pause is shortened by up to half at random, so that publishers don't all retry at the same moment after an outage.
    public static TimeSpan After(int failures) =>
        TimeSpan.FromMilliseconds(Math.Min(100 << Math.Min(failures - 1, 6), 5000) * (1 - (Random.Shared.NextDouble() / 2)));

    /// <summary>Repeats a send until it succeeds, is refused or is cancelled. The pauses start over when a batch gets through.</summary>
    public static async Task RetryAsync(Func<CancellationToken, Task> send, ClusterLink link, Progress progress, CancellationToken token)
    {
        for (int failures = 1; ; failures++)
        {
            long batches = progress.Report.Batches;
            try
            {
                await send(token);
                progress.SetFailure(null);
                return;
            }
            catch (Exception error) when (error is not PublishException)
            {
                token.ThrowIfCancellationRequested();
                progress.SetFailure(error.Brief());
                failures = progress.Report.Batches > batches ? 1 : failures;
                await Task.Delay(After(failures), link.Clock, token);
            }
        }
    }
}
