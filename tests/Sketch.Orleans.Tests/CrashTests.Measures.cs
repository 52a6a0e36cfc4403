using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Sketch.Orleans.Tests;

public sealed partial class CrashTests
{
    [RedisFact]
    public async Task A_nested_measure_equals_one_local_pass_after_a_silo_and_a_publisher_are_killed()
    {
        // The example's measure, built apart.
        var w = new MeasureBuilder<string>();
        var board = w.ApproxCount().Zip(
            w.EstimateTopKeys(count: 3), w.PerKey(line => line[0], initial => initial.Count().Zip(initial.EstimateDistinct())));
        using var redis = new RedisServer();
        ExampleProcess first = await ReadyAsync(StartSilo(redis));
        ExampleProcess[] publishers =
            [.. ((string[])["add", "publish", "publish"]).Select(kind => Start(redis, kind, "--board", "--interval-ms", "100"))];
        using IHost reader = await TestHosts.Build(new() { Redis = redis.Endpoint, Role = ClusterRole.Client }).StartedAsync();
        SketchCluster cluster = reader.Cluster();
        List<string> events = [];
        IEnumerable<string> doomed = Enumerable.InfiniteSequence(0, 1).Select(line => $"doomed-{line % 5000}");
        using var ending = new CancellationTokenSource();
        Task feeding = Task.Run(() => FeedAsync(publishers[..2], events, ending.Token));
        Task dying = Task.Run(async () =>
        {
            foreach (string[] lines in doomed.Chunk(200))
            {
                await publishers[2].Input.WriteLineAsync(string.Join('\n', lines));
                await Task.Delay(FeedPause);
            }
        });
        try
        {
            await StoresMoreAsync();
            await ReadyAsync(StartSilo(redis));
            first.Kill();
            publishers[2].Kill();
            await StoresMoreAsync();
        }
        finally
        {
            await ending.CancelAsync();
        }

        await feeding;
        await dying.Throws<IOException>();
        (await Task.WhenAll(publishers[..2].Select(publisher => publisher.ExitAsync()))).Should().AllBeEquivalentTo(0);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        var all = await cluster.ReadAsync("keys/board", board);
        var recent = (await cluster.ReadAsync("keys/board", board, now.AddHours(-1), now)).Value;

        // The killed publisher has stored its lines up to some point.
        events.AddRange(doomed.Take((int)all.Third['d'].First));
        Dictionary<string, int> counts = events.CountBy(line => line).ToDictionary();
        foreach ((Estimate lines, IReadOnlyList<KeyEstimate<string>> top, var groups) in new[] { all, recent })
        {
            groups.Should().BeEquivalentTo(events.Measure(_ => board).Third);
            top.Should().HaveCount(3).And.OnlyContain(key => key.Estimate.Holds(counts[key.Key]));

            // The approximate count has a new random seed in each run, so it gets twice its bounds: five standard errors or more.
            lines.Value.Should().BeApproximately(events.Count, 0.02 * events.Count);
        }

        await reader.StopAsync();

        Task StoresMoreAsync()
        {
            int fed = Math.Max(events.Count, 2 * FirstRound);
            return Wait.Until(async () => (await cluster.ReadAsync("keys/board", board)).Third is var groups
                && groups['u'].First > fed && groups.ContainsKey('d'));
        }
    }

    [SignalFact]
    public async Task A_paused_silo_leaves_the_others_degraded_and_not_unhealthy()
    {
        using var redis = new RedisServer();
        ExampleProcess first = await ReadyAsync(StartSilo(redis));

        // This puts the grain that a check calls on the first silo.
        using var check = new ExampleProcess("health", "--redis", redis.Endpoint);
        (await check.ExitAsync()).Should().Be(0);
        using IHost second = await TestHosts.Build(TestHosts.Silo(redis)).StartedAsync();
        await DegradesAsync(second, whilePaused: first);
    }

    [SignalFact]
    public async Task A_silo_that_holds_the_checks_grain_still_notices_a_paused_one()
    {
        using var redis = new RedisServer();
        using IHost first = await TestHosts.Build(TestHosts.Silo(redis)).StartedAsync();
        await first.UntilHealthAsync(HealthStatus.Healthy);
        await DegradesAsync(first, whilePaused: await ReadyAsync(StartSilo(redis)));
    }

    private static async Task DegradesAsync(IHost silo, ExampleProcess whilePaused)
    {
        await Wait.Until(() => silo.Services.GetRequiredService<ISiloStatusOracle>().GetActiveSilos().Length == 2);
        await silo.UntilHealthAsync(HealthStatus.Healthy);
        whilePaused.Signal("STOP");
        HealthReportEntry health = await silo.HealthAsync();
        whilePaused.Signal("CONT");

        $"{health.Status}: {health.Description}".Should().StartWith("Degraded: The cluster does not answer");
        await silo.UntilHealthAsync(HealthStatus.Healthy);
        await silo.StopAsync();
    }
}
