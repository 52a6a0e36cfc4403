namespace Sketch.Linq.Execution;

/// <summary>Runs a measure over a whole sequence, span or async sequence, and gives one result.</summary>
internal static class FinalDriver
{
    public static TValue Run<TSource, TValue>(IEnumerable<TSource> source, Measure<TSource, TValue> measure)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (measure.Traits.Parallelism.Threads > 1 && ParallelDriver.TrySplit(source, measure) is { } total)
        {
            return total.Read();
        }

        Accumulator<TSource, TValue> state = measure.Create();
        state.AddAll(source);
        return state.Read();
    }

    public static TValue RunSpan<TSource, TValue>(ReadOnlySpan<TSource> source, Measure<TSource, TValue> measure)
    {
        Accumulator<TSource, TValue> state = measure.Create();
        state.AddSpan(source);
        return state.Read();
    }

    public static ValueTask<TValue> RunAsync<TSource, TValue>(
        IAsyncEnumerable<TSource> source, Measure<TSource, TValue> measure, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Core(source, measure, cancellationToken);

        // No ConfigureAwait(false): as in .NET's async LINQ, the user's delegates run on the caller's context.
        static async ValueTask<TValue> Core(IAsyncEnumerable<TSource> source, Measure<TSource, TValue> measure, CancellationToken token)
        {
            token.ThrowIfCancellationRequested();
            Accumulator<TSource, TValue> state = measure.Create();
            await using (IAsyncEnumerator<TSource> items = source.GetAsyncEnumerator(token))
            {
                ValueTask<bool> next = items.MoveNextAsync();
                while (await next)
                {
                    next = AddReadyItems(items, state, token);
                }
            }

            // Some sources just end when they are cancelled, and the result would then cover only a part of the items.
            token.ThrowIfCancellationRequested();
            return state.Read();
        }
    }

    /// <summary>Adds the current item and all that follow without a wait, in a plain loop that has no state machine to save.</summary>
    /// <returns>The read that is pending, or false at the end.</returns>
    private static ValueTask<bool> AddReadyItems<TSource, TValue>(
        IAsyncEnumerator<TSource> items, Accumulator<TSource, TValue> state, CancellationToken token)
    {
        while (true)
        {
            state.Add(items.Current);

            // Many sources ignore the token. It is checked before a read, so that no item is taken only to be dropped.
            token.ThrowIfCancellationRequested();
            ValueTask<bool> next = state.IsDone ? new(false) : items.MoveNextAsync();
            if (!next.IsCompletedSuccessfully)
            {
                return next;
            }

            if (!next.Result)
            {
                return new(false);
            }
        }
    }
}
