using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace Sketch.Reactive.Drivers;

/// <summary>One subscription to a <c>Running</c> or <c>Rolling</c> query.</summary>
/// <remarks>
/// The user's code may call back into us: an observer or a selector can push to the source, end it, or dispose the subscription. Such a
/// call only leaves a note, and the outer call deals with it in <see cref="Drain"/>. So the pass is never entered twice.
/// The <paramref name="clock"/> is null if the query doesn't depend on time.
/// </remarks>
internal class ShapeSink<TSource, TValue, TResult>(
    IObserver<TResult> downstream, QueryRun<TSource, TValue> run, ToResult<TValue, TResult> toResult, SchedulerClock? clock)
    : Sink<TSource, TResult>(downstream)
{
    // Only a timer or the last checkpoint can meet the source's thread. Without either, items need no lock.
    private readonly bool _locksItems = clock is not null || run.Checkpointer is not null;
    private readonly Queue<TSource> _queued = new();
    private readonly SerialDisposable _timer = new();

    // The timer is set again only for a deadline before this, which is a little earlier than the timer's own.
    private TimeSpan _resetsBefore = Clock.Never;
    private volatile bool _isDraining;
    private bool _isAdding;
    private bool _hasNote;
    private bool _hasEnded;
    private Exception? _error;

    protected QueryRun<TSource, TValue> Run => run;

    protected Lock Gate { get; } = new();

    /// <summary>Whether some thread is giving results to the observer.</summary>
    protected bool IsDraining => _isDraining;

    /// <summary>The item, if any, that arrived after time had closed steps, and is waiting until their results are out.</summary>
    protected TSource[] Uncounted { get; private set; } = [];

    public override void OnNext(TSource value)
    {
        if (!_locksItems)
        {
            Receive(value);
            return;
        }

        lock (Gate)
        {
            Receive(value);
        }
    }

    public override void OnCompleted() => Locked(() => End(error: null));

    public override void OnError(Exception error) => Locked(() => End(error));

    public override void Dispose()
    {
        base.Dispose();
        _timer.Dispose();
    }

    protected override void Start() => Locked(Drain);

    protected virtual bool Count(TSource item) => run.Add(item);

    protected virtual void Deliver(TResult result) => Downstream.OnNext(result);

    /// <summary>Runs whenever the observer has had all waiting results.</summary>
    protected virtual void OnResultsOut()
    {
    }

    /// <summary>Runs when the source has ended, before the unfinished windows come, and again once the subscription has stopped.</summary>
    protected virtual void OnStopping()
    {
    }

    protected virtual void End(Exception? error)
    {
        _error ??= _hasEnded ? null : error;
        _hasEnded = true;
        DrainUnlessBusy(tellsTime: error is null, isIdle: false);
    }

    /// <summary>Says whether this is a call from the user's code inside one of ours. If so, the outer call will drain.</summary>
    protected bool DefersToOuterCall() => _hasNote = _isDraining || _isAdding;

    protected void Locked(Action work)
    {
        lock (Gate)
        {
            work();
        }
    }

    private void Receive(TSource item)
    {
        if (_hasEnded)
        {
            return;
        }

        if (DefersToOuterCall())
        {
            _queued.Enqueue(item);
        }
        else if (clock is not null && !IsStopped && clock.TryRead(run.Due, out Moment now))
        {
            Uncounted = [item];
            run.Advance(now, isIdle: false);
            Drain();
        }
        else if (Add(item) || _hasNote || run.Due < _resetsBefore)
        {
            Drain();
        }
    }

    private bool Add(TSource item)
    {
        try
        {
            _isAdding = true;
            bool hasResults = !IsStopped && Count(item);
            _isAdding = false;
            return hasResults;
        }
        catch (Exception error)
        {
            _isAdding = false;
            Fail(error);
            return false;
        }
    }

    private void DrainUnlessBusy(bool tellsTime, bool isIdle)
    {
        if (!DefersToOuterCall() && !IsStopped)
        {
            if (tellsTime && clock is not null)
            {
                run.Advance(clock.Now, isIdle);
            }

            Drain();
        }
    }

    /// <summary>Gives the observer every result, deals with the notes that were left meanwhile, and sets the timer.</summary>
    private void Drain()
    {
        _isDraining = true;
        try
        {
            DeliverWaiting();
            if (!IsStopped && Uncounted is [var arrived])
            {
                Uncounted = [];
                Add(arrived);
            }

            for (DeliverWaiting(); _queued.TryDequeue(out TSource? item); DeliverWaiting())
            {
                Add(item);
            }

            if (_hasEnded && Try(OnStopping))
            {
                if (_error is not null)
                {
                    Fail(_error);
                }
                else if (Try(run.Complete))
                {
                    DeliverWaiting();
                    Complete();
                }
            }
        }
        finally
        {
            _isDraining = false;
        }

        if (IsStopped)
        {
            OnStopping();
        }
        else if (clock is not null && run.Due < _resetsBefore)
        {
            _resetsBefore = run.Due - TimerWait.Slack;
            _timer.Disposable = clock.Scheduler.Schedule(TimerWait.Between(clock.Elapsed, run.Due), () => Locked(OnTimer));
        }
    }

    private void OnTimer()
    {
        _resetsBefore = Clock.Never;
        DrainUnlessBusy(tellsTime: true, isIdle: true);
    }

    // The observer is called outside of the try block, as Rx wants its exceptions to reach whoever pushed the item.
    private void DeliverWaiting()
    {
        while (TryTake(out TResult result))
        {
            Deliver(result);
        }
    }

    private bool TryTake(out TResult result)
    {
        result = default!;
        try
        {
            if (!IsStopped && run.TryTake(out Emission<TValue> emission))
            {
                result = toResult(in emission);
                return true;
            }

            OnResultsOut();
        }
        catch (Exception error)
        {
            Fail(error);
        }

        return false;
    }
}
