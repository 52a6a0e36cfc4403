using Sketch.Linq.Calendars;
using Sketch.Linq.Passes;

namespace Sketch.Linq.Execution;

/// <summary>Runs a shape over a sequence.</summary>
internal static class SequenceDriver
{
    public static IEnumerable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, Describe<TValue, TResult> describe) =>
        Run((IEnumerable<TSource>)query.Source, query.Prepare(measure), query.IsTimed, describe);

    private static IEnumerable<TResult> Run<TSource, TValue, TResult>(
        IEnumerable<TSource> source, Func<Clock, Pass<TSource, TValue>> start, bool isTimed, Describe<TValue, TResult> describe)
    {
        Clock clock = Clock.Of(null);
        Pass<TSource, TValue> pass = start(clock);
        using (var items = new Items<TSource, TValue>(source, pass, isTimed ? clock : null))
        {
            bool isHeld = false;
            try
            {
                do
                {
                    while (isHeld = pass.TryTake(out Emission<TValue> result))
                    {
                        yield return describe(in result);
                        isHeld = false;
                    }

                    pass.Save();
                }
                while (items.AddUntilDue());
            }
            finally
            {
                pass.Stop(isHeld, []);
            }
        }

        pass.Complete();
        while (pass.TryTake(out Emission<TValue> result))
        {
            yield return describe(in result);
        }
    }

    /// <summary>Feeds a pass in a plain loop, which unlike an iterator keeps its variables in registers.</summary>
    private sealed class Items<TSource, TValue>(IEnumerable<TSource> source, Pass<TSource, TValue> pass, Clock? clock) : IDisposable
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
                    if (pass.Add(array[at]))
                    {
                        _next = at + 1;
                        return true;
                    }
                }

                return false;
            }

            for (IEnumerator<TSource> items = _items ??= source.GetEnumerator(); items.MoveNext();)
            {
                if (clock is not null && clock.TryRead(pass.Due, out Moment now))
                {
                    pass.Advance(now, isIdle: false);
                }

                if (pass.Add(items.Current))
                {
                    return true;
                }
            }

            return false;
        }

        public void Dispose() => _items?.Dispose();
    }
}
