using Microsoft.Extensions.DependencyInjection;
using Sketch.Linq;
using Sketch.Orleans;

namespace Cluster;

/// <summary>The cost of a long-lived publisher's Add, beside that of local sketches.</summary>
internal static class AddCost
{
    public static void Register(IServiceCollection services) =>
        services.AddSketchPublisher<long>($"measure/{Guid.NewGuid():N}").EstimateDistinct();

    public static async Task RunAsync(IServiceProvider services, CancellationToken token)
    {
        ISketchPublisher<long> publisher = services.GetRequiredService<ISketchPublisher<long>>();
        long[] keys = [.. Throughput.RandomKeys(5_000_000)];
        string[] groups = [.. Enumerable.Range(0, 16).Select(group => $"tenant-{group}")];
        var hours = TimeWindows.Of(TimeSpan.FromHours(1));
        foreach ((string label, Action<long> add) in ((string, Action<long>)[])
        [
            ("DistinctSketch.Add", new DistinctSketch<long>().Add),
            ("ConcurrentDistinctSketch.Add", new ConcurrentDistinctSketch<long>().Add),
            ("A local LiveMeasure's Add, in hourly windows", new MeasureBuilder<long>().EstimateDistinct(key => key).ToLive(hours).Add),
            ("A publisher's Add", publisher.Add),
            ($"Its Add to one of {groups.Length} groups", key => publisher.Add(groups[key % groups.Length], key)),
        ])
        {
            double taken = await Throughput.MillisecondsAsync(() => Task.Run(() => Array.ForEach(keys, add), token), times: 7);
            Console.WriteLine($"{label} takes {taken * 1e6 / keys.Length:N0} ns.");
        }
    }
}
