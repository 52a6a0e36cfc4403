namespace Sketch.Orleans.Publishing;

/// <summary>One run of <c>PublishTo</c>. It runs the source and a sender side by side, and ends with a report or an error.</summary>
internal sealed class PublishRun<TSource>(
    Pump<TSource> pump, Func<TSource, DateTimeOffset>? timestampOf, Destination to, Publication<TSource> measure)
{
    // How long a cancelled source may take to hand over the item that it holds. This waits for a thread, so it is real time.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Definition _definition = Destination.Define(to.Options, measure);

    public async Task<PublishReport> RunAsync(CancellationToken token)
    {
        if (token.IsCancellationRequested)
        {
            throw new PublishCanceledException(to.Name, default, 0, null, token);
        }

        if (measure.Kind is not null)
        {
            to.Link.Measures.Add(measure.Kind);
        }

        using var progress = new Progress(to.Link, to.Name);
        var inlet = new Inlet<TSource>(to, measure, timestampOf ?? BucketClock.For<TSource>(to), progress);
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(token);

        // The sender is started before the source, because a source may block before it returns its task.
        var read = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task<PublishReport> end = SuperviseAsync(read.Task.Unwrap(), reading, inlet, progress, token);
        read.SetResult(ReadAsync(inlet, reading.Token));
        return await end.ConfigureAwait(false);
    }

    private async Task ReadAsync(Inlet<TSource> inlet, CancellationToken token) => await pump(inlet.Add, token).ConfigureAwait(false);

    private async Task<PublishReport> SuperviseAsync(
        Task read, CancellationTokenSource reading, Inlet<TSource> inlet, Progress progress, CancellationToken token)
    {
        var sender = new Sender(to.Link, to.Name, new(_definition, measure.IsIdempotent), inlet.Backlog, progress);
        progress.Watch(() => sender.Pending);
        var sourceEnded = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var sending = new CancellationTokenSource(Timeout.InfiniteTimeSpan, to.Link.Clock);
        using CancellationTokenRegistration onStop = to.Link.Stopped.Register(sending.Cancel);
        Task<Exception?> sent =
            Task.Run(() => SendAsync(sender, progress, sourceEnded.Task, reading, sending.Token), CancellationToken.None);

        // A source that ignores its token is abandoned. Close runs on another thread: if a selector cancelled the token, this code may be
        // running inside that selector, before its item has been added.
        await read.WaitAsync(reading.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await read.WaitAsync(Grace, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(inlet.Close, CancellationToken.None).ConfigureAwait(false);
        bool sourceFailed = read.IsFaulted || (read.IsCanceled && !reading.IsCancellationRequested);
        sourceEnded.SetResult();

        // What was read is sent however the source ended, but only a source that completed waits out an outage.
        Exception? failure;
        using ((sourceFailed ? new CancellationToken(canceled: true) : token).Register(() => sending.CancelAfter(to.Options.FlushTimeout)))
        {
            failure = await sent.ConfigureAwait(false);
        }

        if (sender.Pending > 0)
        {
            progress.GiveUp(sender.Pending, (failure as PublishException)?.Message ?? "A pass ended with unconfirmed items.");
        }

        PublishReport report = progress.Report;
        long unconfirmed = progress.Lost;
        if (unconfirmed > 0)
        {
            to.Link.Logger.Unconfirmed(to.Name, unconfirmed);
        }

        await (sourceFailed ? read : Task.CompletedTask).ConfigureAwait(false);
        return token.IsCancellationRequested
            ? throw new PublishCanceledException(to.Name, report, unconfirmed, failure as PublishException, token)
            : failure is null && unconfirmed == 0
                ? report
                : throw new PublishException(Explain(failure, progress), failure) { Report = report, UnconfirmedItems = unconfirmed };
    }

    /// <summary>Sends at every interval, and once more after <paramref name="sourceEnded"/>. Gives the reason if it stops early.</summary>
    private async Task<Exception?> SendAsync(
        Sender sender, Progress progress, Task sourceEnded, CancellationTokenSource reading, CancellationToken token)
    {
        try
        {
            // Define the name first, so that a mismatch of settings shows at once, and even an empty source creates its name.
            await Backoff.RetryAsync(sender.BeginAsync, to.Link, progress, token);
            for (bool isLast = false; !isLast;)
            {
                await sourceEnded.WaitAsync(to.Options.TimerInterval, to.Link.Clock, token)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                token.ThrowIfCancellationRequested();
                isLast = sourceEnded.IsCompleted;
                await Backoff.RetryAsync(sender.SendAsync, to.Link, progress, token);
            }

            return null;
        }
        catch (Exception error)
        {
            if (error is not OperationCanceledException)
            {
                to.Link.Logger.Refused(to.Name, error.Message);
            }

            await reading.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return error;
        }
    }

    private string Explain(Exception? failure, Progress progress) => failure switch
    {
        null => string.Create(
            CultureInfo.InvariantCulture,
            $"{progress.Lost:N0} items may be missing from '{to.Name}', and all others are stored. {progress.LossReason}"),
        OperationCanceledException =>
            $"The host stopped while publishing to '{to.Name}'. End the source and await the pass before the host stops.",
        _ => failure.Message,
    };
}
