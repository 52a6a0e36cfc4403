using System.Threading.Channels;
using Sketch.Linq;

namespace AsyncPipeline;

/// <summary>From requests, through a channel and a running query, to lines of output.</summary>
internal static class Pipeline
{
    public static EstimateQuery<Entry, IAsyncEnumerable<Estimate>> Query(IEnumerable<Entry> entries, CancellationToken token)
    {
        // The channel is bounded, so a producer that is faster than the pipeline waits.
        Channel<Entry> channel = Channel.CreateBounded<Entry>(10_000);
        _ = Task.Run(() => ProduceAsync(entries, channel.Writer, token), CancellationToken.None);

        // .NET's async LINQ goes before and after the estimate.
        return channel.Reader.ReadAllAsync(CancellationToken.None)
            .Where(entry => entry.Hit.Path != "/robots.txt")
            .Running(TimeSpan.FromMilliseconds(500));
    }

    public static async Task PrintAsync(EstimateQuery<Entry, IAsyncEnumerable<Estimate>> query, bool withRequests, CancellationToken token)
    {
        IAsyncEnumerable<string> report = query
            .Measure(w => w.EstimateDistinct(entry => entry.Hit.Client).Zip(w.Count()))
            .Select((sum, index) => $"{index + 1,3}. visitors so far: {sum.First}{(withRequests ? $", requests: {sum.Second:N0}" : "")}");
        try
        {
            await foreach (string line in report.WithCancellation(token))
            {
                Console.WriteLine(line);
            }

            Console.WriteLine("The input ended, so the last estimate covers all of it.");
        }
        catch (OperationCanceledException)
        {
            Console.WriteLine("Cancelled before the input ended.");
        }
    }

    private static async Task ProduceAsync(IEnumerable<Entry> entries, ChannelWriter<Entry> writer, CancellationToken token)
    {
        try
        {
            foreach (Entry entry in entries)
            {
                await writer.WriteAsync(entry, token);
            }

            writer.Complete();
        }
        catch (Exception error)
        {
            // The reader throws it in turn.
            writer.Complete(error);
        }
    }
}
