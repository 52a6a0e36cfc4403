using System.Reactive.Concurrency;

namespace Sketch.Reactive.Drivers;

/// <summary>A subscription that saves checkpoints. It never saves a result as delivered unless the observer has really had it.</summary>
/// <remarks>
/// That is hard while <c>Subscribe</c> is still running, for a source that pushes at once. An operator such as <c>Take</c> can't dispose
/// us until the call returns, and silently drops the results that it no longer wants. So until then we keep a checkpoint from before the
/// first result. If we turn out to be disposed, we save that one, and the resumed query gives those results again.
/// </remarks>
internal sealed class CheckpointSink<TSource, TValue, TResult>(
    IObserver<TResult> downstream, QueryRun<TSource, TValue> run, ToResult<TValue, TResult> toResult, SchedulerClock? clock)
    : ShapeSink<TSource, TValue, TResult>(downstream, run, toResult, clock)
{
    private Subscribing? _subscribing;
    private volatile bool _hasSavedLast;

    // Whether the subscription ended while the observer had a result, which it may then have dropped.
    private bool _isResultHeld;

    private Checkpointer<TSource> Checkpointer => Run.Checkpointer!;

    /// <summary>Call this if <c>Subscribe</c> runs in Rx's trampoline, whose next work item tells us that it has returned.</summary>
    public void AwaitSubscriber()
    {
        _subscribing = new();
        CurrentThreadScheduler.Instance.Schedule(() => Locked(() =>
        {
            if (!IsStopped)
            {
                Action? heldEnd = _subscribing?.HeldEnd;
                _subscribing = null;
                heldEnd?.Invoke();
            }
        }));
    }

    public override void Dispose()
    {
        base.Dispose();

        // A thread that is calling the observer may be waiting for this one, so we must not wait for it. It saves when it comes back.
        while (!Gate.TryEnter(1))
        {
            if (IsDraining || _hasSavedLast)
            {
                return;
            }
        }

        try
        {
            if (!DefersToOuterCall())
            {
                SaveLast();
            }
        }
        finally
        {
            Gate.Exit();
        }
    }

    protected override bool Count(TSource item)
    {
        bool hasResults = Run.Add(item);
        if (_subscribing is { HasDelivered: false } && (hasResults || _subscribing.BeforeResults is null))
        {
            _subscribing.BeforeResults = Checkpointer.Capture();
        }

        return hasResults;
    }

    protected override void Deliver(TResult result)
    {
        _subscribing?.HasDelivered = true;
        try
        {
            Downstream.OnNext(result);
            _isResultHeld = IsStopped;
        }
        catch
        {
            Checkpointer.Close();
            throw;
        }
    }

    // The save of an observable is synchronous, so its tasks are always complete.
    protected override void OnResultsOut() => (IsStopped ? Task.CompletedTask : Run.SaveIfDueAsync()).GetAwaiter().GetResult();

    protected override void OnStopping()
    {
        bool hasObserver = !IsStopped;
        try
        {
            SaveLast();
        }
        catch (Exception) when (!hasObserver)
        {
            // There is no observer left to tell, and on a timer's thread this would end the process. The checkpoint before still holds.
        }
    }

    // Hold the end back until Subscribe returns. Rx disposes us on completion, and we would take that for an early exit, as with Take.
    protected override void End(Exception? error)
    {
        if (_subscribing is { HasDelivered: true } && _subscribing.Thread == Environment.CurrentManagedThreadId)
        {
            _subscribing.HeldEnd ??= () => base.End(error);
            return;
        }

        _subscribing = null;
        base.End(error);
    }

    private void SaveLast()
    {
        if (!_hasSavedLast)
        {
            _hasSavedLast = true;
            Task save = _subscribing is { HasDelivered: true, BeforeResults: { } earlier }
                ? Checkpointer.SaveInsteadAsync(earlier)
                : Run.StopAsync(_isResultHeld, Uncounted);
            save.GetAwaiter().GetResult();
        }
    }

    /// <summary>What we keep until <c>Subscribe</c> has returned.</summary>
    private sealed class Subscribing
    {
        public int Thread { get; } = Environment.CurrentManagedThreadId;

        public bool HasDelivered { get; set; }

        public QueryCheckpoint<TSource>? BeforeResults { get; set; }

        public Action? HeldEnd { get; set; }
    }
}
