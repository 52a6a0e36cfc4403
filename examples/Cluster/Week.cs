using Sketch.Orleans;

namespace Cluster;

/// <summary>The cost of reading a week of hourly buckets. Silos keep no closed bucket in memory, so every such read is cold.</summary>
internal static class Week
{
    private const int Hours = 7 * 24;
    private const int KeysPerSketch = 20_000;

    public static async Task RunAsync(SketchCluster cluster, CancellationToken token)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        DateTimeOffset start = now.AddHours(1 - Hours);

        // Reading another name first gets the code compiled.
        await ReadAsync(await FillAsync(), times: 30);
        string name = await FillAsync();
        (double first, double later) = (await ReadAsync(name, times: 1), await ReadAsync(name, times: 11));
        Console.WriteLine($"A week as one estimate takes {first:N0} ms at the first read, and then {later:N0} ms.");
        double series = await Throughput.MillisecondsAsync(() => cluster.ReadSeriesAsync(name, start, now, token), times: 3);
        Console.WriteLine($"A week as a series of {Hours} estimates takes {series:N0} ms.");

        Task<double> ReadAsync(string week, int times) =>
            Throughput.MillisecondsAsync(() => cluster.ReadAsync(week, start, now, token), times);

        // Passes take the shards in turn, so every shard gets a dense sketch for every hour.
        async Task<string> FillAsync()
        {
            string week = $"measure/{Guid.NewGuid():N}";
            for (int shard = 0; shard < new PublishOptions().Shards; shard++)
            {
                await Enumerable.Range(0, Hours)
                    .SelectMany(hour => Throughput.RandomKeys(KeysPerSketch), (hour, key) => (Key: key, Time: start.AddHours(hour)))
                    .PublishTo(cluster, week, item => item.Time, cancellationToken: token).EstimateDistinct(item => item.Key);
            }

            return week;
        }
    }
}
