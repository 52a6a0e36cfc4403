using Microsoft.Extensions.Logging.Abstractions;
using Sketch.Orleans.Grains;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests;

public class StorageFaultTests(TestSilos silos) : ClusterTest(silos)
{
    [Fact]
    public async Task Duplicates_count_once_even_in_a_new_activation()
    {
        Stamp stamp = NewPublisher();
        Batch first = F2Batch(stamp, 0, 7, 7), second = F2Batch(stamp with { Sequence = 2 }, 0, 7);
        Reply[] replies = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Shard.PublishAsync(F2s, first)));
        await Shard.PublishAsync(F2s, second);
        await Silos.Host.DeactivateAsync(Shard);

        replies.Append(await Shard.PublishAsync(F2s, first)).Append(await Shard.PublishAsync(F2s, second))
            .Should().OnlyContain(reply => reply.Outcome == Outcome.Stored);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(9));
        (await InHour(0)).Should().Be(Estimate.Exact(9));
    }

    [Fact]
    public async Task A_batch_is_acknowledged_only_once_it_is_stored()
    {
        await Shard.BeginAsync(F2s);
        TaskCompletionSource writing = new(), allowed = new();
        Silos.Storage.OnChange = async apply =>
        {
            writing.SetResult();
            await allowed.Task;
            apply();
        };

        Task<Reply> reply = Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7));
        await writing.Task.WaitAsync(Wait.Limit);
        await reply.WaitAsync(TimeSpan.FromMilliseconds(200)).Throws<TimeoutException>();
        allowed.SetResult();
        (await reply).Outcome.Should().Be(Outcome.Stored);
    }

    /// <summary>The batches define the name, close and reopen buckets, and expire two, and each of those changes fails in turn.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Any_change_may_fail_and_every_batch_still_counts_once(bool isAppliedAnyway, bool siloDies)
    {
        int failing = 0;
        for (bool hasFailed = true; hasFailed; failing++)
        {
            (Name, hasFailed) = (Guid.NewGuid().ToString("N"), false);
            int changes = 0;
            Silos.Storage.OnChange = apply => Task.Run(() =>
            {
                bool fails = Interlocked.Increment(ref changes) == failing + 1;
                if (!fails || isAppliedAnyway)
                {
                    apply();
                }

                if (fails)
                {
                    throw new TimeoutException();
                }
            });

            Stamp stamp = NewPublisher();
            foreach ((int now, int hour) in ((int, int)[])[(0, -2), (0, 0), (0, 0), (0, -1), (0, 1), (0, 0), (3, 1), (3, 3)])
            {
                Silos.Clock.Set(Noon.AddHours(now));
                Batch batch = F2Batch(stamp = stamp with { Sequence = stamp.Sequence + 1 }, hour, 7);
                if (await Record.ExceptionAsync(() => Shard.PublishAsync(F2s, batch, Cluster.Link.Witness())) is Exception error)
                {
                    hasFailed = true;
                    error.Should().BeOfType<IOException>();
                    await (siloDies ? Silos.Host.DeactivateAsync(Shard) : Task.CompletedTask);
                    (await Shard.PublishAsync(F2s, batch)).Outcome.Should().Be(Outcome.Stored);
                }
            }

            double[] values = [await Cluster.ReadAsync(Name), await InHour(0), await InHour(1), await InHour(2), await InHour(3)];
            values.Should().Equal([64, 9, 4, 0, 1], "change {0} failed", failing);
            Silos.Storage.Records(Name).Should().HaveCount(4, "the name, the shard and two closed buckets are all that is left");
        }

        failing.Should().BeGreaterThan(15);
    }

    [Fact]
    public async Task A_write_that_lands_during_its_own_retry_counts_once()
    {
        await Shard.BeginAsync(F2s);
        Batch batch = F2Batch(NewPublisher(), 0, 7);
        Silos.Storage.OnChange = late =>
        {
            Silos.Storage.OnChange = retry =>
            {
                Silos.Storage.OnChange = null;
                return Task.Run(late + retry);
            };
            throw new TimeoutException();
        };

        await Shard.PublishAsync(F2s, batch).Throws<IOException>();
        (await Shard.PublishAsync(F2s, batch).Throws<IOException>()).Message.Should().Contain("ETag");
        (await Shard.PublishAsync(F2s, batch)).Outcome.Should().Be(Outcome.Stored);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(1));
    }

    [Fact]
    public async Task A_stale_second_activation_undoes_nothing_and_hides_nothing()
    {
        await Shard.BeginAsync(F2s);
        Silos.Host.TryGetGrainContext(Shard.GetGrainId(), out IGrainContext? context).Should().BeTrue();
        var twin = new ShardGrain(context!, Silos.Host.Client, NullLogger<SketchCluster>.Instance);
        await twin.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(1));
        await Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7));
        await Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 1, 7));

        // The twin still has hour 0 open, with one item, and would now close it.
        Batch batch = F2Batch(NewPublisher(), 1, 7);
        await twin.PublishAsync(F2s, batch).Throws<IOException>();
        await twin.PublishAsync(F2s, batch);

        double[] values = [await InHour(1), await InHour(0), await Cluster.ReadAsync(Name)];
        values.Should().Equal(4, 4, 16);
    }

    [Fact]
    public async Task A_bucket_that_storage_has_lost_fails_the_read()
    {
        await Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 0, 7));
        await Shard.PublishAsync(F2s, F2Batch(NewPublisher(), 1, 7));
        Silos.Storage.Put(Silos.Storage.Records(Name).Keys.Single(key => key.StartsWith("sketch.bucket", StringComparison.Ordinal)), null);

        (await InHour(0).Throws<IOException>()).Message.Should().Contain("missing");
    }
}
