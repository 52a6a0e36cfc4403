using System.Runtime.CompilerServices;
using Sketch.Linq.Calendars;
using Sketch.Linq.Passes;

namespace Sketch.Linq.Execution;

/// <summary>
/// Runs a shape over an async source. It works only while its consumer asks for a result, so a slow consumer holds the source
/// back, and nothing queues.
/// </summary>
internal static class AsyncDriver
{
    public static IAsyncEnumerable<TResult> Run<TSource, TValue, TResult>(
        Pipeline<TSource> query, Measure<TSource, TValue> measure, Describe<TValue, TResult> describe) =>
        RunAsync(query, query.Prepare(measure), describe);

    private static async IAsyncEnumerable<TResult> RunAsync<TSource, TValue, TResult>(
        Pipeline<TSource> query,
        Func<Clock, Pass<TSource, TValue>> start,
        Describe<TValue, TResult> describe,
        [EnumeratorCancellation] CancellationToken token = default)
    {
        token.ThrowIfCancellationRequested();
        TimeProvider provider = (TimeProvider?)query.Clock ?? TimeProvider.System;
        Clock clock = Clock.Of(provider);
        Pass<TSource, TValue> pass = start(clock);
        await using (var reader = new TimedReader<TSource>(
            (IAsyncEnumerable<TSource>)query.Source, provider, query.IsTimed ? clock : null, token))
        {
            bool isHeld = false;
            ArrivalKind waiting = ArrivalKind.Nothing;
            try
            {
                // What time has closed comes before the item that arrived, and what that item closes comes before the next read.
                while (true)
                {
                    token.ThrowIfCancellationRequested();
                    while (isHeld = pass.TryTake(out Emission<TValue> result))
                    {
                        yield return describe(in result);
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
                        if (pass.Add(reader.Current))
                        {
                            continue;
                        }
                    }

                    await pass.SaveAsync();
                    ArrivalKind kind;
                    Moment? time;
                    do
                    {
                        token.ThrowIfCancellationRequested();
                        (kind, time) = await reader.NextAsync(pass.Due);
                    }
                    while (kind == ArrivalKind.Item && time is null && !pass.Add(reader.Current));

                    waiting = kind == ArrivalKind.Item && time is null ? ArrivalKind.Nothing : kind;
                    if (time is Moment now)
                    {
                        pass.Advance(now, isIdle: kind == ArrivalKind.Nothing);
                    }
                }
            }
            finally
            {
                await pass.StopAsync(isHeld, waiting == ArrivalKind.Item ? [reader.Current] : []);

                // A read that was pending may have taken an item from the source, which a channel would never give again.
                if (await reader.CancelAsync() is { Kind: ArrivalKind.Item, Time: Moment time } && query.Checkpoints is not null)
                {
                    pass.Advance(time, isIdle: false);
                    await pass.StopAsync(isResultHeld: false, [reader.Current]);
                }
            }
        }

        pass.Complete();
        while (pass.TryTake(out Emission<TValue> result))
        {
            yield return describe(in result);
        }
    }
}
