namespace Sketch.Linq.Execution;

/// <summary>How a wait for the source ended: at the deadline with nothing, with an item, or with the end of the source.</summary>
internal enum ArrivalKind
{
    Nothing,
    Item,
    End,
}

/// <summary>The outcome of a read. The time is null if the query has no clock, or the clock has hardly moved.</summary>
internal readonly record struct Arrival(ArrivalKind Kind, Moment? Time);

/// <summary>Reads an async source up to a deadline. A read that outlasts the deadline stays pending for the next call.</summary>
internal sealed class TimedReader<T> : IAsyncDisposable
{
    // How long disposal waits, in real time, for a pending read to notice that it was cancelled.
    private static readonly TimeSpan CancellationGrace = TimeSpan.FromSeconds(1);

    private readonly TimeProvider _timers;
    private readonly Clock? _clock;
    private readonly CancellationTokenSource? _stop;
    private readonly IAsyncEnumerator<T> _items;
    private Task<Arrival>? _pending;
    private Task? _timer;
    private CancellationTokenSource? _timerStop;
    private TimeSpan _timerDeadline;
    private bool _isCancelled;

    /// <summary>Starts to read a source. With no clock there are no deadlines, and this acts as a plain enumerator.</summary>
    public TimedReader(IAsyncEnumerable<T> source, TimeProvider timers, Clock? clock, CancellationToken token)
    {
        _timers = timers;
        _clock = clock;
        _stop = clock is null ? null : CancellationTokenSource.CreateLinkedTokenSource(token);
        _items = source.GetAsyncEnumerator(_stop?.Token ?? token);
    }

    public T Current => _items.Current;

    public ValueTask<Arrival> NextAsync(TimeSpan deadline)
    {
        if (_pending is null)
        {
            ValueTask<bool> move = _items.MoveNextAsync();
            if (move.IsCompletedSuccessfully)
            {
                return new(!move.Result ? Stamp(hasItem: false)
                    : new Arrival(ArrivalKind.Item, _clock is not null && _clock.TryRead(deadline, out Moment now) ? now : null));
            }

            if (_clock is null)
            {
                return StampAsync(move);
            }

            _pending = StampAsync(move).AsTask();
        }

        return WaitAsync(_pending, deadline, _clock!, _stop!.Token);
    }

    /// <summary>Cancels a pending read, and waits a little for it to end. No read may follow.</summary>
    /// <returns>The outcome of that read, if it succeeded in spite of the cancellation.</returns>
    public async ValueTask<Arrival?> CancelAsync()
    {
        if (_isCancelled)
        {
            return null;
        }

        _isCancelled = true;
        await (_stop?.CancelAsync() ?? Task.CompletedTask);
        StopTimer();
        if (_pending is Task pending)
        {
            await pending.WaitAsync(CancellationGrace)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        return _pending is { IsCompletedSuccessfully: true } ? _pending.Result : null;
    }

    /// <summary>Cancels a pending read, and disposes the source once that has ended, as async enumerators require.</summary>
    public async ValueTask DisposeAsync()
    {
        await CancelAsync();
        Task release = ReleaseAsync();

        // A source that ignores its token must not hang the consumer. It is disposed whenever its read does end.
        if (_pending is not { IsCompleted: false })
        {
            await release;
        }
    }

    private void StopTimer()
    {
        _timerStop?.Cancel();
        _timerStop?.Dispose();
    }

    private async Task ReleaseAsync()
    {
        if (_pending is Task pending)
        {
            await pending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        using (_stop)
        {
            await _items.DisposeAsync();
        }
    }

    private async ValueTask<Arrival> WaitAsync(Task<Arrival> pending, TimeSpan deadline, Clock clock, CancellationToken token)
    {
        while (!pending.IsCompleted)
        {
            token.ThrowIfCancellationRequested();
            Moment now = clock.Now;
            if (now.Elapsed >= deadline)
            {
                return new(ArrivalKind.Nothing, now);
            }

            // One timer serves all the reads of a step. If it was set for an earlier deadline, it fires early and the loop sets another.
            if (_timer is null || _timer.IsCompleted || deadline < _timerDeadline - TimerWait.Slack)
            {
                StopTimer();
                _timerDeadline = deadline;
                _timerStop = CancellationTokenSource.CreateLinkedTokenSource(token);
                _timer = Task.Delay(TimerWait.Between(now.Elapsed, deadline), _timers, _timerStop.Token);
                continue;
            }

            await Task.WhenAny(pending, _timer);
        }

        _pending = null;
        return await pending;
    }

    // Takes the time when the read ends, and not when the consumer comes back for the item.
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Arrival> StampAsync(ValueTask<bool> move) => Stamp(await move.ConfigureAwait(false));

    private Arrival Stamp(bool hasItem) => new(hasItem ? ArrivalKind.Item : ArrivalKind.End, _clock?.Now);
}
