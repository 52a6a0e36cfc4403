namespace Sketch.Linq.Execution;

/// <summary>
/// Runs a <c>Running</c> or <c>Rolling</c> query over an async source. It reads only while its consumer is asking for a result, so a
/// slow consumer holds the source back, and no items queue up.
/// </summary>
internal static class AsyncDriver
{
    public static IAsyncEnumerable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, ToResult<TValue, TResult> toResult) =>
        RunAsync(query, query.Prepare(measure), toResult);

    private static async IAsyncEnumerable<TResult> RunAsync<TSource, TValue, TResult>(
        Pipeline<TSource> query,
        Func<Clock, QueryRun<TSource, TValue>> start,
        ToResult<TValue, TResult> toResult,
        [EnumeratorCancellation] CancellationToken token = default)
    {
        token.ThrowIfCancellationRequested();
        TimeProvider provider = (TimeProvider?)query.Clock ?? TimeProvider.System;
        Clock clock = Clock.Of(provider);
        QueryRun<TSource, TValue> run = start(clock);
        await using (var reader = new TimedReader<TSource>(
            (IAsyncEnumerable<TSource>)query.Source, provider, query.IsTimed ? clock : null, token))
        {
            bool isHeld = false;
            ArrivalKind waiting = ArrivalKind.Nothing;
            try
            {
                // Each round gives the results that time has closed, adds the item that arrived, gives its results, and reads on.
                while (true)
                {
                    token.ThrowIfCancellationRequested();
                    while (isHeld = run.TryTake(out Emission<TValue> result))
                    {
                        yield return toResult(in result);
                        isHeld = false;
                        token.ThrowIfCancellationRequested();
                    }

                    if (waiting == ArrivalKind.End)
                    {
                        break;
                    }

                    if (waiting == ArrivalKind.Item)
                    {
                        waiting = ArrivalKind.Nothing;
                        if (run.Add(reader.Current))
                        {
                            continue;
                        }
                    }

                    await run.SaveIfDueAsync();
                    ArrivalKind kind;
                    Moment? time;
                    do
                    {
                        token.ThrowIfCancellationRequested();
                        (kind, time) = await reader.NextAsync(run.Due);
                    }
                    while (kind == ArrivalKind.Item && time is null && !run.Add(reader.Current));

                    waiting = kind == ArrivalKind.Item && time is null ? ArrivalKind.Nothing : kind;
                    if (time is Moment now)
                    {
                        run.Advance(now, isIdle: kind == ArrivalKind.Nothing);
                    }
                }
            }
            finally
            {
                await run.StopAsync(isHeld, waiting == ArrivalKind.Item ? [reader.Current] : []);

                // A read that was pending may have taken an item from the source, which a channel would never give again.
                if (await reader.CancelAsync() is { Kind: ArrivalKind.Item, Time: Moment time } && query.Checkpoints is not null)
                {
                    run.Advance(time, isIdle: false);
                    await run.StopAsync(isResultHeld: false, [reader.Current]);
                }
            }
        }

        run.Complete();
        while (run.TryTake(out Emission<TValue> result))
        {
            yield return toResult(in result);
        }
    }
}
