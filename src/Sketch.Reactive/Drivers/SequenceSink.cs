using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace Sketch.Reactive.Drivers;

/// <summary>Runs a <c>Running</c> or <c>Rolling</c> query over an observable, with a new sink for each subscription.</summary>
internal static class SequenceSink
{
    public static IObservable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, ToResult<TValue, TResult> toResult)
    {
        Func<Clock, QueryRun<TSource, TValue>> start = query.Prepare(measure);
        var source = (IObservable<TSource>)query.Source;
        IScheduler scheduler = (IScheduler?)query.Clock ?? DefaultScheduler.Instance;
        return query.Checkpoints is null ? Sink<TSource, TResult>.Over(source, NewSink) : new Subscriber<TResult>(SubscribeWithCheckpoints);

        ShapeSink<TSource, TValue, TResult> NewSink(IObserver<TResult> observer)
        {
            var clock = new SchedulerClock(scheduler);
            return new(observer, start(clock), toResult, query.IsTimed ? clock : null);
        }

        IDisposable SubscribeWithCheckpoints(IObserver<TResult> observer)
        {
            bool isInTrampoline = !CurrentThreadScheduler.IsScheduleRequired;
            var handle = new SingleAssignmentDisposable();
            IDisposable subscription = Sink<TSource, TResult>.Over(source, wrapped =>
            {
                var clock = new SchedulerClock(scheduler);
                var sink = new CheckpointSink<TSource, TValue, TResult>(wrapped, start(clock), toResult, query.IsTimed ? clock : null);
                handle.Disposable = sink;
                if (isInTrampoline)
                {
                    sink.AwaitSubscriber();
                }

                return sink;
            }).Subscribe(observer);

            // The sink must stop before Rx mutes the observer, or a checkpoint would count results that nobody heard.
            return Disposable.Create(() =>
            {
                using (subscription)
                {
                    handle.Dispose();
                }
            });
        }
    }

    /// <summary>Unlike <c>Observable.Create</c>, this leaves the observer and the order of disposal to us.</summary>
    private sealed class Subscriber<TResult>(Func<IObserver<TResult>, IDisposable> subscribe) : IObservable<TResult>
    {
        public IDisposable Subscribe(IObserver<TResult> observer) => subscribe(observer);
    }
}
