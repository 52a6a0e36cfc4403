using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Sketch.Linq.Calendars;
using Sketch.Linq.Execution;
using Sketch.Linq.Passes;

namespace Sketch.Reactive.Drivers;

/// <summary>
/// One subscription to a shape. An observer may push to its own source, so while results are being emitted, what arrives is
/// only queued, and the call that is emitting deals with it in a loop.
/// </summary>
internal sealed class ShapeSink<TSource, TValue, TResult>(
    IObserver<TResult> downstream, Pass<TSource, TValue> pass, Describe<TValue, TResult> describe, SchedulerClock? clock)
    : Sink<TSource, TResult>(downstream)
{
    private readonly Queue<TSource> _queued = new();
    private readonly SerialDisposable _timer = new();
    private TimeSpan _timerDue = TimeSpan.MaxValue;
    private volatile bool _isEmitting;
    private bool _hasEnded;
    private Exception? _error;

    // A selector or a handler may push to the source, end it or dispose us. That waits until the item is in the pass.
    private bool _isAdding;
    private bool _wasInterrupted;

    // The item that arrived when time had closed steps, while their results are emitted.
    private TSource[] _uncounted = [];
    private int _subscribingThread;
    private Action? _heldEnd;

    // Set once no more checkpoint may be saved: the last one was, or the observer failed on a result.
    private volatile bool _isSealed;

    // Set if the subscription ended while the observer had a result, which it may then have dropped.
    private bool _isResultHeld;

    /// <summary>Keeps a timer or a disposal's checkpoint apart from the source. Without those it is null.</summary>
    public Lock? Gate { get; init; }

    public override void OnNext(TSource value)
    {
        if (Gate is null)
        {
            Receive(value);
            return;
        }

        lock (Gate)
        {
            Receive(value);
        }
    }

    public override void OnCompleted() => End(() =>
    {
        _hasEnded = true;
        Tell(isIdle: false);
    });

    public override void OnError(Exception error) => End(() =>
    {
        _error ??= _hasEnded ? null : error;
        _hasEnded = true;
        if (!IsBusy())
        {
            Emit();
        }
    });

    /// <summary>
    /// Says that an operator further down is still subscribing. Until it has finished it can't dispose us, and drops what it no longer
    /// wants. That is over when the thread's trampoline comes to its next work, and we are then either disposed or known to be heard.
    /// </summary>
    public void AwaitSubscriber()
    {
        var saved = (CheckpointPass<TSource, TValue>)pass;
        saved.SetDoubt(true);
        _subscribingThread = Environment.CurrentManagedThreadId;
        CurrentThreadScheduler.Instance.Schedule(() => Locked(() =>
        {
            if (!IsStopped)
            {
                saved.SetDoubt(false);
                _heldEnd?.Invoke();
            }
        }));
    }

    public override void Dispose()
    {
        base.Dispose();
        _timer.Dispose();
        if (pass is not CheckpointPass<TSource, TValue>)
        {
            return;
        }

        // A thread that is calling the observer may be waiting for this one. It saves when it comes back.
        while (!Gate!.TryEnter(1))
        {
            if (_isEmitting || _isSealed)
            {
                return;
            }
        }

        try
        {
            if (!IsBusy())
            {
                SaveLast();
            }
        }
        finally
        {
            Gate.Exit();
        }
    }

    protected override void Start() => Locked(Emit);

    // An end would have us disposed too, which could not be told from a consumer that has left.
    private void End(Action end) => Locked(() =>
    {
        if (pass is CheckpointPass<TSource, TValue> saved && saved.IsInDoubt)
        {
            if (saved.HasDoubtfulResults && Environment.CurrentManagedThreadId == _subscribingThread)
            {
                _heldEnd ??= end;
                return;
            }

            saved.SetDoubt(false);
        }

        end();
    });

    private void Locked(Action work)
    {
        lock (Gate ?? new())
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

        if (IsBusy())
        {
            _queued.Enqueue(item);
        }
        else if (clock is not null && !IsStopped && clock.TryRead(pass.Due, out Moment now))
        {
            _uncounted = [item];
            pass.Advance(now, isIdle: false);
            Emit();
        }
        else if (Add(item) || _wasInterrupted || pass.Due < _timerDue - TimerWait.Slack)
        {
            Emit();
        }
    }

    private bool Add(TSource item)
    {
        try
        {
            _isAdding = true;
            bool hasResults = !IsStopped && pass.Add(item);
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

    private bool IsBusy() => _wasInterrupted = _isEmitting || _isAdding;

    private void Tell(bool isIdle)
    {
        if (!IsBusy() && !IsStopped)
        {
            if (clock is not null)
            {
                pass.Advance(clock.Now, isIdle);
            }

            Emit();
        }
    }

    private void Emit()
    {
        _isEmitting = true;
        try
        {
            EmitWaiting();
            if (!IsStopped && _uncounted is [var arrived])
            {
                _uncounted = [];
                Add(arrived);
            }

            for (EmitWaiting(); _queued.TryDequeue(out TSource? item); EmitWaiting())
            {
                Add(item);
            }

            if (_hasEnded && Try(SaveLast))
            {
                if (_error is not null)
                {
                    Fail(_error);
                }
                else if (Try(pass.Complete))
                {
                    EmitWaiting();
                    Complete();
                }
            }
        }
        finally
        {
            _isEmitting = false;
        }

        if (IsStopped)
        {
            SaveUnheard();
        }
        else if (clock is not null && pass.Due < _timerDue - TimerWait.Slack)
        {
            _timerDue = pass.Due;
            _timer.Disposable = clock.Scheduler.Schedule(TimerWait.Between(clock.Elapsed, _timerDue), () => Locked(() =>
            {
                _timerDue = TimeSpan.MaxValue;
                Tell(isIdle: true);
            }));
        }
    }

    private void EmitWaiting()
    {
        while (TryTake(out TResult result))
        {
            try
            {
                Downstream.OnNext(result);
                _isResultHeld = IsStopped;
            }
            catch
            {
                _isSealed = true;
                throw;
            }
        }
    }

    private bool TryTake(out TResult result)
    {
        result = default!;
        try
        {
            if (!IsStopped && pass.TryTake(out Emission<TValue> emission))
            {
                result = describe(in emission);
                return true;
            }

            if (!IsStopped && !_isSealed)
            {
                pass.Save();
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }

        return false;
    }

    private void SaveLast()
    {
        if (!_isSealed)
        {
            _isSealed = true;
            pass.Stop(_isResultHeld, _uncounted);
        }
    }

    private void SaveUnheard()
    {
        try
        {
            SaveLast();
        }
        catch (Exception)
        {
            // The observer is gone, and on a timer's thread this would end the process. The checkpoint before still holds.
        }
    }
}
