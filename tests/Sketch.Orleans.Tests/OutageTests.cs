using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Sketch.Linq.Clustering;
using Sketch.Orleans.Grains;
using Sketch.Orleans.Publishing;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests;

public sealed class OutageTests(TestSilos silos) : ClusterTest(silos), IDisposable
{
    private readonly Subject<long> _source = new();

    public void Dispose() => _source.Dispose();

    [Fact]
    public async Task Lost_replies_and_repeated_deliveries_count_once_while_more_items_arrive()
    {
        long[] keys = Streams.Zipf(60_000, 200_000, exponent: 0.7);
        Queue<long[]> chunks = new(keys[1..].Chunk(10_000));
        Task<PublishReport> pass = _source.PublishTo(Cluster, Name, Quick).EstimateF2().ToTask();
        int publishes = 0;
        Silos.OnCall = async call =>
        {
            await call.Invoke();
            await call.Invoke();
            if (IsPublish(call) && publishes++ % 2 == 0)
            {
                PushNext();
                throw new TimeoutException();
            }
        };

        _source.OnNext(keys[0]);
        PublishReport report = await pass.Soon();
        (report.Items, report.Batches, publishes).Should().Be((60_000, 7, 14));
        (await Cluster.ReadAsync(Name)).Should().Be(keys.EstimateF2()).And.Match<Estimate>(estimate => !estimate.IsExact);

        void PushNext()
        {
            if (chunks.TryDequeue(out long[]? chunk))
            {
                Array.ForEach(chunk, _source.OnNext);
            }
            else
            {
                _source.OnCompleted();
            }
        }
    }

    [Fact]
    public async Task A_publisher_that_is_cut_off_for_longer_than_the_retention_catches_up()
    {
        CutOff();
        Task<PublishReport> pass = _source.PublishTo(Cluster, Name, Quick).EstimateF2().ToTask();
        for (int hour = 0; hour < 100; hour++)
        {
            Silos.Clock.Set(Noon.AddHours(hour));
            _source.OnNext(7);
            _source.OnNext(hour + 100);
        }

        _source.OnCompleted();
        await UntilLogged("will try again: The network is down.");
        pass.IsCompleted.Should().BeFalse();
        Silos.OnCall = null;

        PublishReport report = await pass.Soon();
        (report.Items, report.AllTimeOnlyItems, report.Batches).Should().Be((200, 192, 6));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact((100 * 100) + 100));
        (await Cluster.ReadAsync(Name, Noon.AddHours(96), Noon.AddHours(100))).Estimate.Should().Be(Estimate.Exact((4 * 4) + 4));
    }

    [Fact]
    public void A_backlog_stays_bounded_whatever_the_timestamps()
    {
        var backlog = new Backlog<int>(Publication<int>.Count(_ => true), Counts.Layout, Silos.Clock);
        var random = new Random(1);
        int most = 0;
        for (int i = 0; i < 100_000; i++)
        {
            Silos.Clock.Set(Noon.AddHours(i / 1000));
            backlog.Add(Noon.AddHours((i / 1000) + random.Next(-50, 50)), default);
            most = Math.Max(most, backlog.Waiting().Length);
        }

        most.Should().Be(10, "four hours either way, the current one and all time are kept");
        Destination.MostSketches(Counts.Layout).Should().BeGreaterThan(most + 1);
        backlog.Waiting().Sum(bucket => backlog.Take(bucket)!.Items).Should().Be(100_000);
        backlog.Waiting().Should().BeEmpty();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_forgotten_count_is_reported_and_never_sent_again(bool wasStored)
    {
        ForgetFirstBatch(wasStored, then: () =>
        {
            _source.OnNext(2);
            _source.OnNext(3);
            _source.OnCompleted();
        });
        Task<PublishReport> pass = _source.PublishTo(Cluster, Name, Quick).Count().ToTask();
        _source.OnNext(1);

        PublishException error = await pass.Throws<PublishException>();
        (error.UnconfirmedItems, error.Report.Items).Should().Be((1, 2));
        Logged.Should().Contain(line => line.StartsWith("Error: 1 items may be missing", StringComparison.Ordinal));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(wasStored ? 3 : 2));
    }

    [Fact]
    public async Task A_forgotten_batch_of_distinct_keys_is_sent_again()
    {
        ForgetFirstBatch(wasStored: false, then: _source.OnCompleted);
        Task<PublishReport> pass = _source.PublishTo(Cluster, Name, Quick).EstimateDistinct().ToTask();
        _source.OnNext(1);

        (await pass.Soon()).Items.Should().Be(1);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(1));
    }

    [Fact]
    public async Task A_forgotten_batch_of_an_F2_is_not()
    {
        ForgetFirstBatch(wasStored: true, then: _source.OnCompleted);
        Task<PublishReport> pass = _source.PublishTo(Cluster, Name, Quick).EstimateF2().ToTask();
        _source.OnNext(1);

        await pass.Throws<PublishException>();
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(1));
    }

    [Fact]
    public async Task A_publisher_that_was_evicted_between_batches_loses_nothing()
    {
        Task<PublishReport> pass = _source.PublishTo(Cluster, Name, Quick).Count().ToTask();
        _source.OnNext(1);
        await Wait.Until(async () => await Cluster.ReadAsync(Name) == 1.0);
        await CrowdAsync(Counts);
        _source.OnNext(2);
        _source.OnCompleted();

        (await pass.Soon()).Items.Should().Be(2);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(2));
    }

    private static bool IsPublish(IOutgoingGrainCallContext call) => call.MethodName == nameof(IShardGrain.PublishAsync);

    private void ForgetFirstBatch(bool wasStored, Action then) => Silos.OnCall = async call =>
    {
        if (!IsPublish(call))
        {
            await call.Invoke();
            return;
        }

        Silos.OnCall = null;
        await (wasStored ? call.Invoke() : Task.CompletedTask);
        await CrowdAsync((Definition)call.Request.GetArgument(0)!);
        then();
        throw new TimeoutException();
    };

    // More publishers than the ledger holds, with no items.
    private async Task CrowdAsync(Definition definition)
    {
        long ticket = (await Shard.BeginAsync(definition)).Ticket;
        for (int i = 0; i <= Ledger.Capacity; i++)
        {
            await Shard.PublishAsync(definition, new(NewPublisher(ticket), null, definition.Nothing()));
        }
    }
}
