using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Sketch.Linq;
using Sketch.Linq.Calendars;
using Sketch.Linq.Execution;
using Sketch.Linq.Passes;

namespace Sketch.Reactive.Drivers;

/// <summary>Runs a shape over an observable.</summary>
internal static class SequenceSink
{
    public static IObservable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, Describe<TValue, TResult> describe)
    {
        Func<Clock, Pass<TSource, TValue>> start = query.Prepare(measure);
        IScheduler scheduler = (IScheduler?)query.Clock ?? DefaultScheduler.Instance;
        return query.Checkpoints is null ? Over(null, isInTrampoline: false) : new SinkFirst<TResult>(Over);

        IObservable<TResult> Over(SingleAssignmentDisposable? handle, bool isInTrampoline) =>
            Sink<TSource, TResult>.Over((IObservable<TSource>)query.Source, observer =>
            {
                var clock = new SchedulerClock(scheduler);
                var sink = new ShapeSink<TSource, TValue, TResult>(observer, start(clock), describe, query.IsTimed ? clock : null)
                {
                    Gate = query.IsTimed || query.Checkpoints is not null ? new() : null,
                };
                handle?.Disposable = sink;
                if (isInTrampoline)
                {
                    sink.AwaitSubscriber();
                }

                return sink;
            });
    }

    /// <summary>Stops the sink before Rx mutes the observer, or a checkpoint would count results that nobody heard.</summary>
    private sealed class SinkFirst<TResult>(Func<SingleAssignmentDisposable, bool, IObservable<TResult>> over) : IObservable<TResult>
    {
        public IDisposable Subscribe(IObserver<TResult> observer)
        {
            var sink = new SingleAssignmentDisposable();
            IDisposable subscription = over(sink, !CurrentThreadScheduler.IsScheduleRequired).Subscribe(observer);
            return Disposable.Create(() =>
            {
                using (subscription)
                {
                    sink.Dispose();
                }
            });
        }
    }
}
