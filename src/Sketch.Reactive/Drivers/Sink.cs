using System.Reactive.Disposables;
using System.Reactive.Linq;

namespace Sketch.Reactive.Drivers;

/// <summary>
/// One subscription to an operator. A failure in the operator's own work, the user's selectors included, goes to
/// <see cref="Fail"/>; nothing is ever caught around a call to <see cref="Downstream"/>.
/// </summary>
internal abstract class Sink<TSource, TResult>(IObserver<TResult> downstream) : IObserver<TSource>, IDisposable
{
    private SingleAssignmentDisposableValue _upstream;
    private volatile bool _isStopped;

    protected IObserver<TResult> Downstream { get; } = downstream;

    /// <summary>Whether the sink has ended or was disposed. A source may still call it for a moment.</summary>
    protected bool IsStopped => _isStopped;

    /// <summary>An observable that gives each subscriber a new sink.</summary>
    public static IObservable<TResult> Over(IObservable<TSource> source, Func<IObserver<TResult>, Sink<TSource, TResult>> create)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Observable.Create<TResult>(observer =>
        {
            Sink<TSource, TResult> sink = create(observer);
            sink.Start();
            sink._upstream.Disposable = source.SubscribeSafe(sink);
            return sink;
        });
    }

    public abstract void OnNext(TSource value);

    public abstract void OnCompleted();

    public virtual void OnError(Exception error) => Fail(error);

    public virtual void Dispose()
    {
        _isStopped = true;
        _upstream.Dispose();
    }

    protected virtual void Start()
    {
    }

    /// <summary>Does some of the operator's own work.</summary>
    /// <returns>False if it failed or the sink has stopped.</returns>
    protected bool Try(Action work)
    {
        try
        {
            if (!IsStopped)
            {
                work();
                return true;
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }

        return false;
    }

    protected void Fail(Exception error)
    {
        if (!IsStopped)
        {
            Dispose();
            Downstream.OnError(error);
        }
    }

    protected void Complete()
    {
        if (!IsStopped)
        {
            Dispose();
            Downstream.OnCompleted();
        }
    }
}
