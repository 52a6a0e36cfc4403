using Sketch.Linq.Calendars;

namespace Sketch.Linq.Execution;

internal enum ArrivalKind
{
    Nothing,
    Item,
    End,
}

/// <summary>What a <see cref="TimedReader{T}"/> met, and when, unless the time has hardly moved or doesn't matter.</summary>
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

    /// <summary>With no clock it has no deadlines, and is a plain enumerator.</summary>
    public TimedReader(IAsyncEnumerable<T> source, TimeProvider timers, Clock? clock, CancellationToken token)
    {
        (_timers, _clock) = (timers, clock);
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
    /// <returns>What that read met, if it ended well all the same.</returns>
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

            // One timer serves all the reads of a step. One that was set for an earlier deadline only fires early.
            if (_timer is null || _timer.IsCompleted || deadline < _timerDeadline - TimerWait.Slack)
            {
                StopTimer();
                (_timerDeadline, _timerStop) = (deadline, CancellationTokenSource.CreateLinkedTokenSource(token));
                _timer = Task.Delay(TimerWait.Between(now.Elapsed, deadline), _timers, _timerStop.Token);
                continue;
            }

            await Task.WhenAny(pending, _timer);
        }

        _pending = null;
        return await pending;
    }

    // Stamped when the read ends, not when the consumer comes back for it.
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Arrival> StampAsync(ValueTask<bool> move) => Stamp(await move.ConfigureAwait(false));

    private Arrival Stamp(bool hasItem) => new(hasItem ? ArrivalKind.Item : ArrivalKind.End, _clock?.Now);
}
