using Sketch.Orleans.Grains;

namespace Sketch.Orleans.Tests;

public class PublisherMemoryTests(TestSilos silos) : PublisherTest(silos)
{
    private static readonly PublishOptions Small = new() { Interval = TimeSpan.FromDays(1), MaxBacklogBytes = 64 << 10, Shards = 1 };

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 130)]
    [InlineData(false, 2100)]
    [InlineData(false, 20_000)]
    [InlineData(true, 1)]
    [InlineData(true, 130)]
    public async Task In_an_outage_any_number_of_groups_stay_within_the_limit(bool isF2, int keysInGroup)
    {
        const int Limit = 16 << 20;
        CutOff();
        ISketchPublisher<long> publisher = await StartAsync(services =>
            services.AddSketchPublisher<long>(Name, new PublishOptions { MaxBacklogBytes = Limit }) is var query && isF2
                ? query.EstimateF2()
                : query.EstimateDistinct());
        long before = GC.GetTotalMemory(forceFullCollection: true);
        for (int tenant = 0; tenant < Math.Clamp(3_000_000 / keysInGroup, 600, 50_000); tenant++)
        {
            string group = $"tenant-{tenant}";
            for (long key = 0; key < keysInGroup; key++)
            {
                publisher.Add(group, key);
            }
        }

        (GC.GetTotalMemory(forceFullCollection: true) - before).Should().BeLessThan(Limit);
        Logged.Where(line => line.Contains("MaxBacklogBytes")).Should().ContainSingle("dropping is logged, but not for every item");
    }

    [Fact]
    public async Task Every_item_is_stored_or_reported_as_dropped_and_the_memory_comes_back()
    {
        CutOff();
        ISketchPublisher<long> publisher = await StartCountAsync(Small);
        for (int i = 0; i < 200; i++)
        {
            publisher.Add($"{i % 100}", 1);
        }

        Silos.OnCall = null;
        PublishException error = await publisher.FlushAsync().Throws<PublishException>();
        Estimate[] stored = await Task.WhenAll((await Cluster.ListNamesAsync($"{Name}/")).Select(name => Cluster.ReadAsync(name)));
        stored.Should().HaveCountGreaterThan(15).And.AllBeEquivalentTo(Estimate.Exact(2), "a group that has a sketch goes on counting");
        (error.Report.Items, error.UnconfirmedItems).Should().Be((2 * stored.Length, 200 - (2 * stored.Length)));

        for (int i = 0; i < 500; i++)
        {
            publisher.Add($"later-{i}", 1);
            await (i % 10 == 9 ? publisher.FlushAsync().Soon() : Task.CompletedTask);
        }

        (await publisher.FlushAsync().Soon()).Items.Should().Be(error.Report.Items + 500);
    }

    [Fact]
    public async Task At_half_of_the_limit_it_sends_early()
    {
        ISketchPublisher<long> publisher = await StartCountAsync(Small);
        await publisher.FlushAsync().Soon();
        for (int i = 0; i < 16; i++)
        {
            publisher.Add($"{i}", 1);
        }

        await Wait.Until(async () => await Cluster.ReadAsync($"{Name}/0") == 1.0);
    }

    [Fact]
    public async Task A_group_that_comes_and_goes_is_one_publisher_to_its_shard()
    {
        ISketchPublisher<long> publisher = await StartCountAsync(Manual);
        HashSet<Guid> seen = [];
        Silos.OnCall = call =>
        {
            _ = call.MethodName == nameof(IShardGrain.PublishAsync) && seen.Add(((Batch)call.Request.GetArgument(1)!).Stamp.Publisher);
            return call.Invoke();
        };
        for (int i = 0; i < 3; i++)
        {
            publisher.Add("group", 1);
            await publisher.FlushAsync().Soon();
        }

        seen.Should().ContainSingle();
        (await Cluster.ReadAsync($"{Name}/group")).Should().Be(Estimate.Exact(3));
    }
}
