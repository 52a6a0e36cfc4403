using Microsoft.Extensions.Hosting;

namespace Sketch.Orleans.Tests;

public sealed partial class CrashTests
{
    [SignalFact]
    public async Task Long_lived_publishers_and_passes_count_once_through_a_killed_Redis_a_paused_silo_and_a_killed_one()
    {
        using var redis = new RedisServer(isAppendOnly: true);
        ExampleProcess first = await ReadyAsync(StartSilo(redis));
        ExampleProcess[] publishers = [.. ((string[])["add", "add", "publish"]).Select(kind => Start(redis, kind, "--interval-ms", "100"))];
        using IHost reader = await TestHosts.Build(new() { Redis = redis.Endpoint, Role = ClusterRole.Client }).StartedAsync();
        SketchCluster cluster = reader.Cluster();

        List<string> events = [];
        using var ending = new CancellationTokenSource();
        Task feeding = Task.Run(() => FeedAsync(publishers, events, ending.Token));
        try
        {
            await StoresMoreAsync("the first silo is alone");
            await FeltAsync(redis.Kill);
            redis.Start();
            await StoresMoreAsync("Redis is back");

            // The grains are all on the first silo. It wakes up believing that it still has them.
            ExampleProcess second = await ReadyAsync(StartSilo(redis));
            await FeltAsync(() => first.Signal("STOP"));
            await StoresMoreAsync("the first silo is paused");
            first.Signal("CONT");
            await Wait.Until(() => first.HasExited, "the first silo learns that it was declared dead");

            await ReadyAsync(StartSilo(redis));
            await FeltAsync(second.Kill);
            await StoresMoreAsync("the second silo is dead");
        }
        finally
        {
            await ending.CancelAsync();
        }

        await feeding;
        (await Task.WhenAll(publishers.Select(publisher => publisher.ExitAsync()))).Should().AllBeEquivalentTo(0);
        Estimate[] expected = [events.EstimateDistinct(), events.EstimateF2(), Estimate.Exact(events.Count)];
        Estimate[] actual = [];
        DateTimeOffset now = DateTimeOffset.UtcNow;
        await Wait.Until(async () => (actual = await Task.WhenAll(((string[])["keys/distinct", "keys/f2", "keys/count"])
            .Select(async name => (await cluster.ReadAsync(name, now.AddHours(-1), now)).Estimate))).Length > 0);
        actual.Should().Equal(expected);
        await reader.StopAsync();

        async Task StoresMoreAsync(string stage)
        {
            int fed = Math.Max(events.Count, Publishers * FirstRound);
            await Wait.Until(async () => await cluster.ReadAsync("keys/count") > fed, $"events are stored when {stage}");
            output.WriteLine($"{_clock.Elapsed.TotalSeconds:F1} s: {fed} events are stored when {stage}");
        }

        // Until a long-lived publisher has had to retry.
        async Task FeltAsync(Action fault)
        {
            int[] before = [.. publishers.Select(publisher => publisher.Output.Length)];
            fault();
            await Wait.Until(() => Enumerable.Range(0, 2).Any(i => publishers[i].Output[before[i]..].Contains("Could not publish")));
        }
    }

    private ExampleProcess StartSilo(RedisServer redis)
    {
        int[] ports = TestHosts.FreePorts(2);
        return Start(redis, "silo", "--port", $"{ports[0]}", "--gateway-port", $"{ports[1]}");
    }

    private sealed class SignalFactAttribute : FactAttribute
    {
        public SignalFactAttribute() =>
            Skip = OperatingSystem.IsWindows() ? "Pausing a process needs POSIX signals." : RedisServer.SkipReason;
    }
}
