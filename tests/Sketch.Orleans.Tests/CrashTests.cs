using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Xunit.Abstractions;

namespace Sketch.Orleans.Tests;

/// <summary>Redis, two silos and three publishers, each in a process of its own.</summary>
public sealed partial class CrashTests(ITestOutputHelper output) : IDisposable
{
    private const int Publishers = 3;
    private const int FirstRound = 10_000;

    // This only limits the rate of events, so that feeding doesn't starve the other processes. No assertion depends on its length.
    private static readonly TimeSpan FeedPause = TimeSpan.FromMilliseconds(20);

    private readonly List<ExampleProcess> _processes = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public void Dispose()
    {
        foreach (ExampleProcess process in _processes)
        {
            output.WriteLine($"----\n{process.Output}");
            process.Dispose();
        }
    }

    [RedisFact]
    public async Task Estimates_equal_one_local_pass_after_a_silo_is_killed_and_after_all_restart()
    {
        using var redis = new RedisServer();
        int[] ports = TestHosts.FreePorts(4);
        ExampleProcess StartSilo(int silo) => Start(redis, "silo", "--port", $"{ports[silo]}", "--gateway-port", $"{ports[silo + 2]}");

        // The first silo starts alone, so all of the grains live on the one that is killed.
        ExampleProcess first = await ReadyAsync(StartSilo(0));
        ExampleProcess[] publishers = [.. Enumerable.Range(0, Publishers).Select(_ => Start(redis, "publish", "--interval-ms", "100"))];
        using IHost reader = TestHosts.Build(new() { Redis = redis.Endpoint, Role = ClusterRole.Client });
        await reader.StartAsync();
        SketchCluster cluster = reader.Cluster();

        List<string> events = [];
        using var ending = new CancellationTokenSource();
        Task feeding = Task.Run(() => FeedAsync(publishers, events, ending.Token));
        ExampleProcess second;
        try
        {
            await StoresMoreAsync("the first silo is alone");
            second = await ReadyAsync(StartSilo(1));
            await StoresMoreAsync("both silos run");
            first.Kill();
            await StoresMoreAsync("the first silo is dead");
            first = await ReadyAsync(StartSilo(0));
            await StoresMoreAsync("the first silo is back");
        }
        finally
        {
            await ending.CancelAsync();
        }

        await feeding;
        (await Task.WhenAll(publishers.Select(publisher => publisher.ExitAsync()))).Should().AllBeEquivalentTo(0);
        publishers.Should().Contain(publisher => publisher.Output.Contains("Could not publish"), "the crash must have been felt");
        Estimate[] expected = [events.EstimateDistinct(), events.EstimateF2(), Estimate.Exact(events.Count)];
        expected[..2].Should().NotContain(estimate => estimate.IsExact, "the dense sketches are the ones to test");
        (await ReadAllAsync()).Should().Equal([.. expected, .. expected]);

        first.Kill();
        second.Kill();
        await Task.WhenAll(ReadyAsync(StartSilo(0)), ReadyAsync(StartSilo(1)));
        (await ReadAllAsync()).Should().Equal([.. expected, .. expected]);
        await reader.StopAsync();

        // Until the cluster holds more events than there are now, and more than the first round.
        async Task StoresMoreAsync(string stage)
        {
            int fed = Math.Max(events.Count, Publishers * FirstRound);
            await Wait.Until(async () => await cluster.ReadAsync("keys/count") > fed, $"events are stored while {stage}");
            output.WriteLine($"{_clock.Elapsed.TotalSeconds:F1} s: {fed} events are stored while {stage}");
        }

        // All time, and then the buckets, of which there are two if the test runs across the hour.
        async Task<Estimate[]> ReadAllAsync()
        {
            string[] names = ["keys/distinct", "keys/f2", "keys/count"];
            DateTimeOffset now = DateTimeOffset.UtcNow;
            Estimate[] estimates = [];
            await Wait.Until(async () => (estimates = await Task.WhenAll(names.Select(name => cluster.ReadAsync(name))
                .Concat(names.Select(async name => (await cluster.ReadAsync(name, now.AddHours(-1), now)).Estimate)))).Length > 0);
            output.WriteLine($"{_clock.Elapsed.TotalSeconds:F1} s: {string.Join("; ", estimates)}");
            return estimates;
        }
    }

    // The stream doesn't pause for the crash. Its first round is large enough to make the sketches dense.
    private static async Task FeedAsync(ExampleProcess[] publishers, List<string> events, CancellationToken ending)
    {
        var random = new Random(1);
        for (int lines = FirstRound; !ending.IsCancellationRequested; lines = 50)
        {
            foreach (ExampleProcess publisher in publishers)
            {
                string[] keys = [.. Enumerable.Range(0, lines).Select(_ => $"user-{random.Next(random.Next(1, 500_000))}")];
                await publisher.Input.WriteLineAsync(string.Join('\n', keys));
                events.AddRange(keys);
            }

            await Task.Delay(FeedPause, CancellationToken.None);
        }
    }

    private static async Task<ExampleProcess> ReadyAsync(ExampleProcess silo)
    {
        await silo.PrintsAsync("Silo ready");
        return silo;
    }

    private ExampleProcess Start(RedisServer redis, params string[] arguments)
    {
        _processes.Add(new([.. arguments, "--redis", redis.Endpoint, "--fast-failover"]));
        return _processes[^1];
    }
}
