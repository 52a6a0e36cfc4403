using System.Runtime.ExceptionServices;

namespace Sketch.Linq.Execution;

/// <summary>Runs a measure with an accumulator for each part of a source, and merges them.</summary>
internal static class ParallelDriver
{
    // A shorter chunk would be finished before another thread had even started.
    private const int ShortestChunk = 16_384;

    // The threads' states become one result, so their groups together must stay within MaxGroups.
    private static Scope OfThread => new(LimitsMerges: true);

    public static TValue Run<TSource, TValue>(ParallelQuery<TSource> source, Measure<TSource, TValue> measure)
    {
        ArgumentNullException.ThrowIfNull(source);
        measure.Traits.RequireMerging("A parallel query merges a sketch per partition", "Call AsSequential() before the measure.");
        return source.Aggregate(
            () => measure.Create(OfThread),
            static (state, item) =>
            {
                state.Add(item);
                return state;
            },
            static (left, right) =>
            {
                left.Merge(right);
                return left;
            },
            static state => state.Read());
    }

    /// <summary>Shares an array or a list among as many threads as the measure allows.</summary>
    /// <returns>Null for any other source, or one that is too short.</returns>
    public static Accumulator<TSource, TValue>? TrySplit<TSource, TValue>(IEnumerable<TSource> source, Measure<TSource, TValue> measure)
    {
        using var items = new Contiguous<TSource>(source);
        int length = items.Span.Length;
        int threads = Math.Min(Math.Min(measure.Traits.Parallelism.Threads, Environment.ProcessorCount), length / ShortestChunk);
        if (threads < 2)
        {
            return null;
        }

        // Thread n starts with chunk n. A measure that lists keys gets one chunk per thread, so that merging keeps the keys in order.
        int chunks = measure.Traits.KeepsKeys ? threads : length / ShortestChunk, lastTaken = threads - 1;
        var states = new Accumulator<TSource, TValue>[threads];
        var errors = new ExceptionDispatchInfo?[chunks];
        Parallel.For(0, threads, thread =>
        {
            int chunk = thread;
            try
            {
                for (states[thread] = measure.Create(OfThread); chunk < chunks; chunk = Interlocked.Increment(ref lastTaken))
                {
                    states[thread].AddSpan(items.Span[EdgeOf(chunk)..EdgeOf(chunk + 1)]);
                }
            }
            catch (Exception error)
            {
                errors[chunk] = ExceptionDispatchInfo.Capture(error);
                Interlocked.Exchange(ref lastTaken, chunks);
            }
        });

        // Every chunk before a failed one was finished, so this is the exception that a single thread would meet.
        Array.Find(errors, error => error is not null)?.Throw();
        Array.ForEach(states[1..], states[0].Merge);
        return states[0];

        int EdgeOf(int chunk) => (int)((long)length * chunk / chunks);
    }
}
