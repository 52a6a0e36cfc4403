namespace Sketch.Orleans.Publishing;

/// <summary>The side of a long-lived publisher that its host sees.</summary>
internal interface IHostedPublisher
{
    /// <summary>Begins to send, if it hasn't yet, and waits briefly for its name to be defined.</summary>
    Task StartAsync(CancellationToken token);

    /// <summary>Sends what it holds, for as long as the cluster keeps answering.</summary>
    Task DrainAsync(CancellationToken token);

    Task StopAsync(CancellationToken token);
}

/// <summary>The long-lived publisher that <c>AddSketchPublisher</c> registers.</summary>
internal sealed class Publisher<T> : ISketchPublisher<T>, IHostedPublisher, IDisposable
{
    // This is real time, like Orleans' own waits. Waiting at the start lets a host read the name at once if its cluster is up.
    private static readonly TimeSpan StartWait = TimeSpan.FromSeconds(5);

    private readonly Destination _to;
    private readonly Func<T, DateTimeOffset> _timestampOf;
    private readonly Func<T, Entry<T>?> _entryOf;
    private readonly Progress _progress;
    private readonly Topics<T> _topics;
    private readonly Rounds<T> _rounds;
    private readonly CancellationTokenSource _stop = new();
    private readonly Lazy<Task> _running;

    public Publisher(Destination to, Definition definition, Publication<T> measure, Func<T, DateTimeOffset>? timestampOf)
    {
        _to = to;
        _progress = new(to.Link, to.Name);
        _timestampOf = timestampOf ?? BucketClock.For<T>(to);
        _entryOf = measure.EntryOf;
        var budget = new Budget(to.Options.MaxBacklogBytes, () => _rounds!.Wake());
        int stripes = (int)Math.Min(Environment.ProcessorCount, Budget.Shares(to.Options, measure.MaxBytes));
        _topics = new(
            to, new(definition, measure.IsIdempotent), _progress, budget, stripes,
            () => new(measure, to.Layout, to.Link.Clock, budget));
        _rounds = new(to, _topics, _progress, budget);
        _running = new(() => Task.Run(() => _rounds.RunAsync(_stop.Token)));
        _progress.IsBehind = _rounds.IsBehind;
        _progress.Watch(() => _topics.All.Sum(topic => topic.Sender.Pending));
    }

    public string Name => _to.Name;

    public void Add(T item) => AddTo("", item);

    public void Add(string group, T item)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(group);
        AddTo(group, item);
    }

    public async Task<PublishReport> FlushAsync(CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        long reported = _progress.Reported;
        await Task.WhenAny(_rounds.FlushAsync(), _running.Value).WaitAsync(cancellationToken).ConfigureAwait(false);
        return _progress.ReportSince(reported);
    }

    public async Task StartAsync(CancellationToken token)
    {
        if (!_running.IsValueCreated)
        {
            await ((Task)Task.WhenAny(_rounds.FirstTry, _running.Value).WaitAsync(StartWait, token))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task DrainAsync(CancellationToken token)
    {
        Task flushed = Task.WhenAny(_rounds.FlushAsync(), _running.Value);
        for (long batches = -1; !flushed.IsCompleted && _progress.Pending > 0 && _progress.Report.Batches > batches;)
        {
            batches = _progress.Report.Batches;
            await flushed.WaitAsync(_to.Options.FlushTimeout, _to.Link.Clock, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task StopAsync(CancellationToken token)
    {
        _topics.Stop();
        await DrainAsync(token).ConfigureAwait(false);
        await _stop.CancelAsync().ConfigureAwait(false);
        await _running.Value.ConfigureAwait(false);
    }

    // A host may be disposed without having been stopped. The rounds then end, and log what is lost.
    public void Dispose()
    {
        _stop.Cancel();
        _running.Value.Wait(StartWait);
        _progress.Dispose();
    }

    private void AddTo(string group, T item)
    {
        DateTimeOffset time = _timestampOf(item);
        if (_entryOf(item) is { } entry)
        {
            _topics.Add(group, time, entry);
        }
    }
}
