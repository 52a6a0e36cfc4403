using Sketch.Orleans.Grains;

namespace Sketch.Orleans.Tests;

public class RetentionTests(TestSilos silos) : ClusterTest(silos)
{
    [Fact]
    public async Task A_bucket_expires_the_retention_after_its_end_and_stays_in_all_time()
    {
        await PublishAsync(0, 0, 1, 2);
        Silos.Clock.Set(Noon.AddHours(4).AddTicks(-1));
        (await InHour(0)).Should().Be(Estimate.Exact(2));

        Silos.Clock.Set(Noon.AddHours(4));
        ArgumentOutOfRangeException error = await InHour(0).Throws<ArgumentOutOfRangeException>();
        error.ParamName.Should().Be("at");
        error.Message.Should().Contain("before 2026-03-10 13:00:00Z have expired");
        (await Cluster.ReadAsync(Name, Noon, Noon.AddHours(3)).Throws<ArgumentOutOfRangeException>()).ParamName.Should().Be("start");
        (await InHour(1)).Should().Be(Estimate.Exact(1));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(4));
    }

    [Fact]
    public async Task Storage_stops_growing()
    {
        for (int hour = 0; hour < 20; hour++)
        {
            Silos.Clock.Set(Noon.AddHours(hour));
            await PublishAsync(hour);
        }

        Silos.Storage.Records(Name).Should().HaveCount(5, "there are the name, the shard with its open bucket, and three closed ones");
        Silos.Clock.Set(Noon.AddYears(1));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(20));
        Silos.Storage.Records(Name).Should().HaveCount(2);
    }

    [Fact]
    public async Task Items_outside_the_retention_count_towards_all_time_and_are_reported()
    {
        DateTimeOffset[] times = [DateTimeOffset.MinValue, .. ((int[])[-4, -3, 3, 4]).Select(hour => Noon.AddHours(hour)),
            DateTimeOffset.MaxValue];
        PublishReport report = await times.PublishTo(Cluster, Name, time => time, Quick).Count();

        (report.Items, report.AllTimeOnlyItems).Should().Be((6, 4));
        Logged.Should().Contain(line => line.Contains("all time only"));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(6));
        (await Cluster.ReadAsync(Name, Noon.AddHours(-3), DateTimeOffset.MaxValue)).Estimate.Should().Be(Estimate.Exact(2));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_clock_that_goes_back_does_not_revive_part_of_a_bucket(bool wasDeleted)
    {
        await (wasDeleted ? Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7)) : Task.CompletedTask);
        Silos.Clock.Set(Noon.AddYears(10));
        await (wasDeleted
            ? Cluster.ReadAsync(Name)
            : (Task)Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7), Cluster.Link.Witness()));
        Silos.Clock.Set(Noon);

        (await Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7))).Outcome.Should().Be(Outcome.StoredInAllTime);
        await InHour(0).Throws<ArgumentOutOfRangeException>();
        (await Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 1, 7))).Outcome.Should().Be(Outcome.Stored, "later buckets lost nothing");
    }

    private Task<PublishReport> PublishAsync(params int[] hours) =>
        hours.PublishTo(Cluster, Name, hour => Noon.AddHours(hour), Quick).Count();
}
