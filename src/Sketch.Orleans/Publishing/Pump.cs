using System.Reactive.Linq;

namespace Sketch.Orleans.Publishing;

/// <summary>Hands every item of a source to an action. An item that was taken from the source is handed over even if cancelled.</summary>
internal delegate Task Pump<out TSource>(Action<TSource> add, CancellationToken token);

/// <summary>Makes a pump from each of the three kinds of source, so that the rest of publishing is the same for all.</summary>
internal static class Pump
{
    // The source is read on a thread of its own, because it may block, and may never end.
    public static Pump<TSource> Of<TSource>(IEnumerable<TSource> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return (add, token) => Task.Factory.StartNew(
            () =>
            {
                foreach (TSource item in source)
                {
                    add(item);
                    token.ThrowIfCancellationRequested();
                }
            },
            token,
            TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach,
            TaskScheduler.Default);
    }

    // No ConfigureAwait(false): as in .NET's async LINQ, the user's delegates run on the caller's context.
    public static Pump<TSource> Of<TSource>(IAsyncEnumerable<TSource> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return async (add, token) =>
        {
            await foreach (TSource item in source.WithCancellation(token))
            {
                add(item);
                token.ThrowIfCancellationRequested();
            }
        };
    }

    public static Pump<TSource> Of<TSource>(IObservable<TSource> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.ForEachAsync;
    }
}
