using Microsoft.Extensions.Time.Testing;
using Sketch.Orleans.Grains;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests;

/// <summary>Series, merged sketches, and the sums of blocks that make long ranges cheap. A block begins at 08:00 and at 16:00.</summary>
public class RangeTests(TestSilos silos) : ClusterTest(silos)
{
    private static readonly PublishOptions Week = new() { Interval = TimeSpan.FromDays(1), Shards = 1 };

    private readonly List<(long Key, int Hour)> _items = [];

    [Fact]
    public async Task A_series_has_each_bucket_of_all_shards_with_zeros_in_the_gaps()
    {
        var random = new Random(1);
        for (int shard = 0; shard < 4; shard++)
        {
            await PublishAsync([.. Enumerable.Range(-100, 100).Where(hour => hour % 7 != 0 && random.Next(4) >= shard)], new());
        }

        (await Cluster.ReadSeriesAsync(Name, Noon.AddHours(-90.5), Noon.AddHours(2)))
            .Should().Equal(Enumerable.Range(-91, 93).Select(hour => Local(hour, hour + 1)))
            .And.Contain(window => window.Estimate == 0.0).And.Contain(window => !window.Estimate.IsExact);
        (await Cluster.ReadSeriesAsync(Name, Noon, Noon.AddHours(20_000))).Should().HaveCount(20_000);
        (await Cluster.ReadSeriesAsync(Name, Noon, DateTimeOffset.MaxValue).Throws<ArgumentOutOfRangeException>())
            .ParamName.Should().Be("end");
        (await Cluster.ReadSeriesAsync(Name, Noon.AddDays(-8), Noon).Throws<ArgumentOutOfRangeException>()).ParamName.Should().Be("start");
    }

    [Fact]
    public async Task The_merged_sketches_of_two_names_unite()
    {
        long[] keys = Streams.Random(30_000);
        await keys[..20_000].PublishTo(Cluster, Name, key => Noon.AddHours(-(key & 1))).EstimateDistinct();
        await keys[10_000..].PublishTo(Cluster, $"{Name}/more").EstimateDistinct();
        await keys.PublishTo(Cluster, $"{Name}/count").Count();

        var union = DistinctSketch<long>.FromBytes(await Cluster.ReadSketchAsync(Name));
        union.Merge(DistinctSketch<long>.FromBytes(await Cluster.ReadSketchAsync($"{Name}/more")));
        union.ToBytes().Should().Equal(keys.ToDistinctSketch().ToBytes());
        (await Cluster.ReadSketchAsync(Name, Noon, Noon + Hour))
            .Should().Equal(keys[..20_000].Where(key => (key & 1) == 0).ToDistinctSketch().ToBytes());
        await Cluster.ReadSketchAsync($"{Name}/count").Throws<InvalidOperationException>();
    }

    [Fact]
    public async Task The_first_read_of_a_week_takes_a_record_for_each_block()
    {
        await PublishAsync([.. Enumerable.Range(-167, 168)]);
        await Silos.Host.DeactivateAsync(Shard);

        (await RecordsReadAsync(-167, 1))
            .Should().Be(3 + 20 + 4, "three buckets come before the whole blocks, and four and the open one after");
    }

    [Fact]
    public async Task Ranges_stay_right_as_late_items_change_their_blocks()
    {
        var random = new Random(1);
        await PublishAsync([.. Enumerable.Range(-60, 61)]);
        for (int step = 0; step < 150; step++)
        {
            await PublishAsync([-random.Next(61)]);
            await RecordsReadAsync(-random.Next(30, 65), -random.Next(30));
        }
    }

    [Fact]
    public async Task A_read_makes_the_sums_that_are_missing_or_that_an_earlier_release_may_have_outdated()
    {
        await PublishAsync([.. Enumerable.Range(-164, 165)]);
        Dictionary<string, byte[]> sums = Blocks();
        await PublishAsync([-100, -50, 0]);

        // As if release 1.0 had taken those batches: it leaves the old sums, and drops its record's list of changes.
        string key = $"sketch.shard/0/{Name}";
        ShardState state = Silos.Storage.Serializer.Deserialize<ShardState>(new(Silos.Storage.Records(Name)[key]))!;
        Silos.Storage.Put(key, Silos.Storage.Serializer.Serialize(state with { Changes = null }));
        sums.Index().ToList().ForEach(sum => Silos.Storage.Put(sum.Item.Key, sum.Index % 5 == 4 ? null : new(sum.Item.Value)));

        (await RecordsReadAsync(-164, -4)).Should().BeGreaterThan(160);
        await PublishAsync([0]);
        (await RecordsReadAsync(-164, -4)).Should().Be(20);
    }

    [Fact]
    public async Task Sums_that_cannot_be_stored_fail_no_read_and_all_sums_expire()
    {
        await PublishAsync([.. Enumerable.Range(-20, 21)]);
        Blocks().Keys.Should().HaveCount(2).And.AllSatisfy(key => Silos.Storage.Put(key, null));
        Silos.Storage.OnChange = _ => throw new IOException("Storage is full.");
        await RecordsReadAsync(-20, 1);
        Silos.Storage.OnChange = null;
        await RecordsReadAsync(-20, 1);
        Blocks().Should().HaveCount(2);

        Silos.Clock.Set(Noon.AddDays(7).AddHours(-19));
        await RecordsReadAsync(-19, 1);
        Blocks().Should().HaveCount(1, "a sum goes with its first bucket");
    }

    [Fact]
    public async Task Rolling_over_the_whole_retention_skips_a_step_that_an_outage_outlasts()
    {
        var second = TimeSpan.FromSeconds(1);
        await Enumerable.Range(0, 3).PublishTo(Cluster, Name, new PublishOptions { Bucket = second, Retention = 10 * second }).Count();
        var clock = new FakeTimeProvider(Silos.Clock.GetUtcNow());
        Lock once = new();
        DateTimeOffset later = clock.GetUtcNow() + (3 * second);
        Silos.OnCall = call =>
        {
            lock (once)
            {
                if (call.MethodName == nameof(IShardGrain.ReadBucketsAsync) && clock.GetUtcNow() < later)
                {
                    Silos.Clock.Set(later);
                    clock.SetUtcNow(later);
                }
            }

            return call.Invoke();
        };

        WindowEstimate<DateTimeOffset> window = await Connect(clock).Rolling(Name, 10 * second, second).FirstAsync().AsTask().Soon();
        (window.End, window.Estimate.Value).Should().Be((later + second, 3));
        Logged.Should().ContainMatch("*skipped a step*have expired*");
    }

    private Dictionary<string, byte[]> Blocks() =>
        Silos.Storage.Records(Name).Where(record => record.Key.StartsWith("sketch.block", StringComparison.Ordinal)).ToDictionary();

    // F2, because it shows a bucket that is counted twice as well as one that is missed.
    private Task<PublishReport> PublishAsync(int[] hours, PublishOptions? options = null)
    {
        var random = new Random(_items.Count);
        (long Key, int Hour)[] items = [.. hours.SelectMany(hour => Enumerable.Range(0, 60).Select(_ => (random.NextInt64(1000), hour)))];
        _items.AddRange(items);
        return items.PublishTo(Cluster, Name, item => Noon.AddHours(item.Hour), options ?? Week).EstimateF2(item => item.Key, 0.5, 0.1);
    }

    private WindowEstimate<DateTimeOffset> Local(int start, int end) => new(Noon.AddHours(start), Noon.AddHours(end),
        _items.Where(item => item.Hour >= start && item.Hour < end).EstimateF2(item => item.Key, 0.5, 0.1));

    /// <summary>Checks a range against one local pass, and counts the records of buckets and blocks that it read.</summary>
    private async Task<int> RecordsReadAsync(int start, int end)
    {
        int reads = 0;
        Silos.Storage.OnRead = key => Interlocked.Add(ref reads, key.StartsWith("sketch.b", StringComparison.Ordinal) ? 1 : 0);
        (await Cluster.ReadAsync(Name, Noon.AddHours(start), Noon.AddHours(end))).Should().Be(Local(start, end));
        return reads;
    }
}
