namespace Sketch.Linq.Execution;

/// <summary>Runs a <c>Running</c> or <c>Rolling</c> query over an <see cref="IEnumerable{T}"/>.</summary>
internal static class SequenceDriver
{
    public static IEnumerable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, ToResult<TValue, TResult> toResult) =>
        query.ReadsAfterEachItem
            ? (IEnumerable<TResult>)ReadAfterEach((IEnumerable<TSource>)query.Source, measure)
            : Run((IEnumerable<TSource>)query.Source, query.Prepare(measure), query.IsTimed, toResult);

    private static IEnumerable<TValue> ReadAfterEach<TSource, TValue>(IEnumerable<TSource> source, Measure<TSource, TValue> measure)
    {
        Accumulator<TSource, TValue> total = measure.Create();
        TSource[]? array = source as TSource[];

        // Only one of these loops has items. The first spares an array the calls to its enumerator.
        foreach (TSource item in array ?? [])
        {
            total.Add(item);
            yield return total.Read();
        }

        foreach (TSource item in array is null ? source : [])
        {
            total.Add(item);
            yield return total.Read();
        }
    }

    private static IEnumerable<TResult> Run<TSource, TValue, TResult>(
        IEnumerable<TSource> source, Func<Clock, QueryRun<TSource, TValue>> start, bool isTimed, ToResult<TValue, TResult> toResult)
    {
        Clock clock = Clock.Of(null);
        QueryRun<TSource, TValue> run = start(clock);
        using (var items = new Items<TSource, TValue>(source, run, isTimed ? clock : null))
        {
            bool isHeld = false;
            try
            {
                do
                {
                    while (isHeld = run.TryTake(out Emission<TValue> result))
                    {
                        yield return toResult(in result);
                        isHeld = false;
                    }

                    // Over an IEnumerable the user's save callback is synchronous, so these tasks are always complete.
                    run.SaveIfDueAsync().GetAwaiter().GetResult();
                }
                while (items.AddUntilDue());
            }
            finally
            {
                run.StopAsync(isHeld, []).GetAwaiter().GetResult();
            }
        }

        run.Complete();
        while (run.TryTake(out Emission<TValue> result))
        {
            yield return toResult(in result);
        }
    }

    /// <summary>Adds items in a plain loop. In the iterator its variables would be fields, which is slower.</summary>
    private sealed class Items<TSource, TValue>(IEnumerable<TSource> source, QueryRun<TSource, TValue> run, Clock? clock) : IDisposable
    {
        private readonly TSource[]? _array = clock is null ? source as TSource[] : null;
        private IEnumerator<TSource>? _items;
        private int _next;

        /// <returns>False at the end of the source.</returns>
        public bool AddUntilDue()
        {
            if (_array is TSource[] array)
            {
                for (int at = _next; at < array.Length; at++)
                {
                    if (run.Add(array[at]))
                    {
                        _next = at + 1;
                        return true;
                    }
                }

                return false;
            }

            for (IEnumerator<TSource> items = _items ??= source.GetEnumerator(); items.MoveNext();)
            {
                if (clock is not null && clock.TryRead(run.Due, out Moment now))
                {
                    run.Advance(now, isIdle: false);
                }

                if (run.Add(items.Current))
                {
                    return true;
                }
            }

            return false;
        }

        public void Dispose() => _items?.Dispose();
    }
}
