namespace Sketch.Reactive.Drivers;

/// <summary>Runs a measure over an observable, and emits its one result.</summary>
internal static class FinalSink
{
    public static IObservable<TValue> Run<TSource, TValue>(IObservable<TSource> source, Measure<TSource, TValue> measure) =>
        Sink<TSource, TValue>.Over(source, observer => new Reducing<TSource, TValue>(observer, measure.Create()));

    private sealed class Reducing<TSource, TValue>(IObserver<TValue> downstream, Accumulator<TSource, TValue> state)
        : Sink<TSource, TValue>(downstream)
    {
        public override void OnNext(TSource value)
        {
            if (IsStopped)
            {
                return;
            }

            try
            {
                state.Add(value);
            }
            catch (Exception error)
            {
                Fail(error);
                return;
            }

            if (state.IsDone)
            {
                OnCompleted();
            }
        }

        public override void OnCompleted()
        {
            TValue result = default!;
            if (Try(() => result = state.Read()))
            {
                // Stop first, so that a subscriber who pushes to the source from its OnNext can't set off a second result.
                Dispose();
                Downstream.OnNext(result);
                Downstream.OnCompleted();
            }
        }
    }
}
