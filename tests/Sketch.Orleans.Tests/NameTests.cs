using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Sketch.Orleans.Grains;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests;

public class NameTests(TestSilos silos) : ClusterTest(silos)
{
    private static readonly PublishOptions TwoShards = new() { Shards = 2 };

    [Fact]
    public async Task Names_are_listed_in_order_by_their_prefix()
    {
        string[] names = [.. Enumerable.Range(0, 100).Select(i => $"{Name}/{i}").Append($"{Name}/É 😀").Order(StringComparer.Ordinal)];
        await Task.WhenAll(names.Select(name => Array.Empty<int>().PublishTo(Cluster, name).Count()));
        await Cluster.ReadAsync($"{Name}/unknown").Throws<KeyNotFoundException>();

        (await Cluster.ListNamesAsync(Name)).Should().Equal(names);
        (await Cluster.ListNamesAsync($"{Name}/9")).Should().HaveCount(11);
        (await Cluster.ListNamesAsync()).Should().Contain(names);
    }

    [Fact]
    public async Task A_description_has_the_settings_the_items_and_the_readable_buckets()
    {
        PublishOptions options = new() { Bucket = 2 * Hour, Retention = 10 * Hour, Shards = 3 };
        foreach (int[] hours in (int[][])[[-3, -500], [-8, 0]])
        {
            await hours.PublishTo(Cluster, Name, hour => Noon.AddHours(hour), options).EstimateF2(epsilon: 0.2, delta: 0.1);
        }

        (await Cluster.DescribeAsync(Name)).Should().BeEquivalentTo(new
        {
            Name,
            Measure = PublishedMeasure.F2,
            Epsilon = 0.2,
            Delta = 0.1,
            options.Bucket,
            options.Retention,
            options.Shards,
            Items = 4,
            Start = Noon.AddHours(-8),
            End = Noon.AddHours(2),
        });
        Silos.Clock.Set(Noon.AddDays(1));
        (await Cluster.DescribeAsync(Name))
            .Should().Match<NameDescription>(name => name.Items == 4 && name.Start == null && name.End == null);

        await Array.Empty<int>().PublishTo(Cluster, $"{Name}/count").Count();
        (await Cluster.DescribeAsync($"{Name}/count")).ToString().Should().StartWith($"{Name}/count: Count of 0 items");
        await Cluster.DescribeAsync($"{Name}/unknown").Throws<KeyNotFoundException>();
    }

    [Fact]
    public async Task Deleting_leaves_no_record_and_frees_the_name_for_other_settings()
    {
        await FillAsync(hours: 100);
        await Array.Empty<int>().PublishTo(Cluster, $"{Name}/child").Count();

        (await Cluster.DeleteAsync(Name)).Should().BeTrue();
        Silos.Storage.Records(Name).Should().BeEmpty();
        (await Cluster.ListNamesAsync(Name)).Should().Equal($"{Name}/child");
        await Cluster.ReadAsync(Name).Throws<KeyNotFoundException>();
        (await Cluster.DeleteAsync(Name)).Should().BeFalse();

        await Enumerable.Range(0, 3).PublishTo(Cluster, Name, new PublishOptions { Bucket = 24 * Hour, Shards = 1 })
            .EstimateDistinct().Soon();
        (await InHour(0)).Should().Be(Estimate.Exact(3));
    }

    [Fact]
    public async Task A_publisher_whose_name_is_deleted_creates_it_again_with_its_later_items()
    {
        using var source = new Subject<int>();
        Task<PublishReport> pass = source.PublishTo(Cluster, Name, Quick).Count().ToTask();
        source.OnNext(1);
        await Wait.Until(async () => await Cluster.ReadAsync(Name) == 1.0);
        await Cluster.DeleteAsync(Name);
        source.OnNext(2);
        source.OnNext(3);
        source.OnCompleted();

        (await pass.Soon()).Items.Should().Be(3);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(2));
        (await Cluster.ListNamesAsync(Name)).Should().Equal(Name);
    }

    [Fact]
    public void A_batch_with_a_ticket_from_before_a_deletion_is_never_stored_twice()
    {
        Stamp mine = NewPublisher(ticket: 5000);
        Ledger ledger = Enumerable.Range(0, Ledger.Capacity).Aggregate(Ledger.Empty.With(mine), (before, _) => before.With(NewPublisher()));

        ledger.Holds(mine).Should().BeNull();
    }

    [Fact]
    public async Task A_read_that_a_deletion_overtakes_gives_no_part()
    {
        await FillAsync(hours: 2);
        Silos.OnCall = async call =>
        {
            if (call.TargetId == Shard.GetGrainId())
            {
                await Cluster.DeleteAsync(Name);
            }

            await call.Invoke();
        };

        await Cluster.ReadAsync(Name).Throws<KeyNotFoundException>();
    }

    [Theory]
    [InlineData("delete")]
    [InlineData("sweep")]
    [InlineData("publish")]
    public async Task A_deletion_that_crashes_at_any_change_shows_no_part_and_is_finished_later(string by)
    {
        int failing = 1;
        for (bool hasFailed = true; hasFailed; failing++)
        {
            Name = Guid.NewGuid().ToString("N");
            await FillAsync(hours: 3);
            int changes = 0;
            Silos.Storage.OnChange = apply => Interlocked.Increment(ref changes) > failing ? throw new TimeoutException() : Task.Run(apply);
            await Record.ExceptionAsync(() => Cluster.DeleteAsync(Name));
            hasFailed = changes > failing;
            Silos.Storage.OnChange = null;
            await Silos.Host.DeactivateAsync(Silos.Host.Client.GetGrain<INameGrain>(Name));
            await Silos.Host.DeactivateAsync(Shard);

            await Cluster.ReadAsync(Name).Throws<KeyNotFoundException>();
            await (by switch
            {
                "delete" => Cluster.DeleteAsync(Name),
                "sweep" => Silos.Host.Client.GetGrain<IKeeperGrain>(Name).SweepAsync(Cluster.Link.Witness()),
                _ => Array.Empty<int>().PublishTo(Cluster, Name, Quick).EstimateF2().Soon(),
            });
            Silos.Storage.Records(Name).Should().HaveCount(by == "publish" ? 1 : 0);
            (await Cluster.ListNamesAsync(Name)).Should().HaveCount(by == "publish" ? 1 : 0);
        }

        failing.Should().BeGreaterThan(8);
    }

    private async Task FillAsync(int hours)
    {
        for (int shard = 0; shard < TwoShards.Shards; shard++)
        {
            await Enumerable.Range(0, hours).PublishTo(Cluster, Name, hour => Noon.AddHours(-hour), TwoShards).Count();
        }
    }
}
