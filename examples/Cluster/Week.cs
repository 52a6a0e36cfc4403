using Sketch.Orleans;

namespace Cluster;

/// <summary>The cost of reading a week of hourly buckets. Silos keep no closed bucket in memory, so every such read is cold.</summary>
internal static class Week
{
    private const int Hours = 7 * 24;
    private const int KeysPerSketch = 20_000;

    public static async Task RunAsync(SketchCluster cluster, CancellationToken token)
    {
        string name = $"measure/{Guid.NewGuid():N}";
        DateTimeOffset now = DateTimeOffset.UtcNow;
        DateTimeOffset start = now.AddHours(1 - Hours);

        // Passes take the shards in turn, so every shard gets a dense sketch for every hour.
        for (int shard = 0; shard < new PublishOptions().Shards; shard++)
        {
            await Enumerable.Range(0, Hours)
                .SelectMany(hour => Throughput.RandomKeys(KeysPerSketch), (hour, key) => (Key: key, Time: start.AddHours(hour)))
                .PublishTo(cluster, name, item => item.Time, cancellationToken: token).EstimateDistinct(item => item.Key);
        }

        double first = await Throughput.MillisecondsAsync(() => cluster.ReadAsync(name, start, now, token), times: 1);
        double later = await Throughput.MillisecondsAsync(() => cluster.ReadAsync(name, start, now, token), times: 11);
        Console.WriteLine($"A week as one estimate takes {first:N0} ms at the first read, and then {later:N0} ms.");
        double series = await Throughput.MillisecondsAsync(() => cluster.ReadSeriesAsync(name, start, now, token), times: 3);
        Console.WriteLine($"A week as a series of {Hours} estimates takes {series:N0} ms.");
    }
}
