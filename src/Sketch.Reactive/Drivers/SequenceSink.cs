using System.Reactive.Concurrency;
using Sketch.Linq;
using Sketch.Linq.Queries;

namespace Sketch.Reactive.Drivers;

/// <summary>Runs a shape over an observable.</summary>
internal static class SequenceSink
{
    public static IObservable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, Func<Emission<TValue>, TResult> describe)
    {
        Func<Clock, Pass<TSource, TValue>> start = query.Prepare(measure);
        IScheduler scheduler = (IScheduler?)query.Clock ?? DefaultScheduler.Instance;
        return Sink<TSource, TResult>.Over((IObservable<TSource>)query.Source, observer =>
        {
            var clock = new SchedulerClock(scheduler);
            return new ShapeSink<TSource, TValue, TResult>(observer, start(clock), describe, query.IsTimed ? clock : null)
            {
                Gate = query.IsTimed || query.Checkpoints is not null ? new() : null,
            };
        });
    }
}
