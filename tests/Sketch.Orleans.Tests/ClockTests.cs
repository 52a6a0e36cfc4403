using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Sketch.Orleans.Grains;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests;

/// <summary>When buckets are deleted, and on whose word.</summary>
public class ClockTests(TestSilos silos) : ClusterTest(silos)
{
    private static readonly PublishOptions Week = new() { Shards = 1 };

    [Theory]
    [InlineData(8, 0)]
    [InlineData(0, 8)]
    public async Task One_clock_that_is_days_ahead_deletes_nothing_by_a_read_a_publish_or_a_sweep(int siloAhead, int callerAhead)
    {
        await PublishAsync(Cluster, hours: 48);
        Silos.Clock.Set(Noon.AddDays(siloAhead));
        SketchCluster caller = Connect(TestSilos.SetClock.At(Noon.AddDays(callerAhead)));

        (await caller.ReadAsync(Name, Noon.AddDays(-2), Noon + Hour)).Estimate.Should().Be(Estimate.Exact(48));
        await PublishAsync(caller, hours: 1);
        await SweepAsync(caller);

        Silos.Clock.Set(Noon);
        (await Cluster.ReadAsync(Name, Noon.AddDays(-2), Noon)).Estimate.Should().Be(Estimate.Exact(47));
        (await InHour(0)).Should().Be(Estimate.Exact(callerAhead == 0 ? 2 : 1), "to a publisher that is ahead, its item is too old");
    }

    [Fact]
    public async Task A_call_deletes_32_expired_buckets_of_a_shard_and_a_sweep_all()
    {
        await PublishAsync(Cluster, hours: 100);
        Silos.Clock.Set(Noon.AddDays(8));
        await Cluster.ReadAsync(Name);
        Silos.Storage.Records(Name).Keys.Count(key => key.StartsWith("sketch.bucket", StringComparison.Ordinal)).Should().Be(99 - 32);

        await SweepAsync(Cluster);
        Silos.Storage.Records(Name).Should().HaveCount(2);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(100));
    }

    [Fact]
    public async Task A_shard_that_is_only_swept_does_not_stay_in_memory()
    {
        await PublishAsync(Cluster, hours: 1);
        await Silos.Host.DeactivateAsync(Shard);
        await SweepAsync(Cluster);

        await Wait.Until(() => !Silos.Host.TryGetGrainContext(Shard.GetGrainId(), out _));
    }

    [Fact]
    public async Task The_buckets_of_an_abandoned_name_expire_even_on_a_lone_silo()
    {
        var storage = new FakeStorage();
        var clock = new FakeTimeProvider(Noon);
        using IHost host = await TestHosts.Build(
            new() { Role = ClusterRole.Attached, TimeProvider = clock }, services => services.AddOwnSilo(storage)).StartedAsync();
        await PublishAsync(host.Cluster(), hours: 100);
        clock.Advance(TimeSpan.FromDays(8));

        await Wait.Until(() =>
        {
            clock.Advance(Hour);
            return storage.Records(Name).Count == 2;
        });
        (await host.Cluster().ReadAsync(Name)).Should().Be(Estimate.Exact(100));
        await host.StopAsync();
    }

    [Fact]
    public void A_clock_with_no_second_opinion_deletes_only_what_newer_buckets_have_pushed_out()
    {
        var time = TestSilos.SetClock.At(Noon.AddYears(1));
        var link = new ClusterLink(() => null!, time, NullLogger.Instance, default);
        long noon = Counts.Layout.BucketOf(Noon);

        Kept(buckets: 4).Should().Be(long.MinValue);
        Kept(buckets: 9).Should().Be(noon + 4, "three hours of retention touch five buckets at most");

        long Kept(int buckets) => new SiloClock(link).LimitsOf(
            Counts.Layout, ShardState.New(Counts) with { Buckets = Streams.Sequential(buckets, noon) }, link.Witness()).Kept;
    }

    [Fact]
    public void A_silo_remembers_the_last_other_clock_and_two_others_outvote_one_that_is_behind()
    {
        var time = TestSilos.SetClock.At(Noon.AddDays(8));
        var clock = new SiloClock(new(() => null!, time, NullLogger.Instance, default));
        (long first, long last) = Counts.Layout.Kept(Noon);
        LimitsBy(new("client", Noon)).Kept.Should().Be(first);
        LimitsBy(null).Kept.Should().Be(first);
        clock.Disagreement.Should().Contain("client");

        time.Set(Noon.AddDays(-8));
        LimitsBy(new("client", Noon)).Last.Should().BeLessThan(first);
        clock.HearStorage(Noon);
        LimitsBy(new("client", Noon)).Last.Should().Be(last);

        Limits LimitsBy(Witness? witness) => clock.LimitsOf(Counts.Layout, ShardState.New(Counts), witness);
    }

    [Fact]
    public void Processes_on_the_system_clock_of_one_machine_are_one_opinion() =>
        Connect(TimeProvider.System).Link.ClockName.Should().Be(Connect(TimeProvider.System).Link.ClockName)
            .And.NotBe(Cluster.Link.ClockName);

    // Only this test's name, as the others on the shared silos have records that are damaged on purpose.
    private Task SweepAsync(SketchCluster by) => Silos.Host.Client.GetGrain<IKeeperGrain>(Name).SweepAsync(by.Link.Witness());

    private Task<PublishReport> PublishAsync(SketchCluster cluster, int hours) =>
        Enumerable.Range(0, hours).Reverse().PublishTo(cluster, Name, hour => Noon.AddHours(-hour), Week).Count().Soon();
}
