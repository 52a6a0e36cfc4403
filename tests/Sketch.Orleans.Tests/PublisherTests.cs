using Microsoft.Extensions.DependencyInjection;
using Sketch.Orleans.Grains;
using Sketch.Orleans.Publishing;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Tests;

public class PublisherTests(TestSilos silos) : PublisherTest(silos)
{
    [Fact]
    public async Task Adds_from_many_threads_during_sends_equal_one_local_pass()
    {
        long[] keys = Streams.Zipf(240_000, 500_000, exponent: 0.6);
        await CheckAsync(query => query.EstimateDistinct(), part => part.EstimateDistinct());
        await CheckAsync(query => query.EstimateF2(key => key, key => key % 3), part => part.EstimateF2(key => key, key => key % 3));
        await CheckAsync(query => query.Count(), part => Estimate.Exact(part.Count()));

        async Task CheckAsync(
            Func<PublishQuery<long, IServiceCollection>, IServiceCollection> measure, Func<IEnumerable<long>, Estimate> local)
        {
            Name = Guid.NewGuid().ToString("N");
            ISketchPublisher<long> publisher = await StartAsync(services => measure(services.AddSketchPublisher<long>(Name, Quick)));
            await Task.WhenAll(keys.Chunk(60_000).Select(part => Task.Run(async () =>
            {
                foreach (long[] burst in part.Chunk(15_000))
                {
                    Array.ForEach(burst, publisher.Add);
                    Array.ForEach(burst, key => publisher.Add(GroupOf(key), key));
                    await publisher.FlushAsync();
                }
            })));

            (await publisher.FlushAsync().Soon()).Items.Should().Be(2 * keys.Length);
            (await InHour(0)).Should().Be(local(keys));
            foreach (IGrouping<string, long> group in keys.GroupBy(GroupOf))
            {
                (await Cluster.ReadAsync($"{Name}/{group.Key}")).Should().Be(local(group));
            }
        }

        static string GroupOf(long key) => key % 1000 == 0 ? "rare" : "busy";
    }

    [Fact]
    public async Task A_group_that_is_let_go_while_items_arrive_loses_none()
    {
        ISketchPublisher<long> publisher = await StartCountAsync(Manual);
        using var ending = new CancellationTokenSource();
        Task<int> adding = Task.Run(() =>
        {
            int added = 0;
            for (var random = new Random(1); !ending.IsCancellationRequested; added++)
            {
                publisher.Add("group", 1);
                Thread.SpinWait(random.Next(20_000));
            }

            return added;
        });
        for (int i = 0; i < 1000; i++)
        {
            await publisher.FlushAsync().Soon();
        }

        await ending.CancelAsync();
        int expected = await adding;
        await publisher.FlushAsync().Soon();
        (await Cluster.ReadAsync($"{Name}/group")).Should().Be(Estimate.Exact(expected));
    }

    [Fact]
    public async Task Its_name_can_be_read_at_once_and_items_go_at_the_interval_to_the_buckets_of_their_timestamps()
    {
        ISketchPublisher<long> publisher =
            await StartAsync(services => services.AddSketchPublisher<long>(Name, hour => Noon.AddHours(hour), Quick).Count());
        await Wait.Until(async () => await Cluster.ReadAsync(Name) == 0.0);
        Array.ForEach<long>([-1, 0, -1, -1, -50], publisher.Add);

        await Wait.Until(async () => await Cluster.ReadAsync(Name) == 5.0);
        (await InHour(-1)).Should().Be(Estimate.Exact(3));
        (await publisher.FlushAsync().Soon()).AllTimeOnlyItems.Should().Be(1);
    }

    [Fact]
    public async Task Add_goes_on_while_a_call_hangs_and_a_lost_reply_counts_once()
    {
        ISketchPublisher<long> publisher = await StartCountAsync(Manual);
        TaskCompletionSource stored = new(), answered = new();
        Silos.OnCall = async call =>
        {
            await call.Invoke();
            if (call.MethodName == nameof(IShardGrain.PublishAsync) && stored.TrySetResult())
            {
                await answered.Task;
                throw new TimeoutException();
            }
        };

        publisher.Add(1);
        Task<PublishReport> flush = publisher.FlushAsync();
        await stored.Task.WaitAsync(Wait.Limit);
        publisher.Add(2);
        flush.IsCompleted.Should().BeFalse();
        answered.SetResult();

        (await flush.Soon()).Items.Should().Be(2);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(2));
    }

    [Fact]
    public async Task A_name_that_fails_or_is_refused_holds_up_no_other()
    {
        await Enumerable.Range(0, 1).PublishTo(Cluster, $"{Name}/other").EstimateF2();
        ISketchPublisher<long> publisher = await StartCountAsync(Manual);
        Silos.OnCall = call =>
            call.TargetId.ToString().EndsWith("/away", StringComparison.Ordinal) ? throw new TimeoutException() : call.Invoke();
        Array.ForEach(["away", "other", "other", "well"], group => publisher.Add(group, 1));
        Task flush = publisher.FlushAsync();
        await Wait.Until(async () => await Cluster.ReadAsync($"{Name}/well") == 1.0);
        await UntilLogged("given up on 2 items");
        Silos.OnCall = null;

        PublishException error = await flush.Throws<PublishException>();
        (error.UnconfirmedItems, error.Report.Items).Should().Be((2, 2));
        error.Message.Should().Contain($"'{Name}/other' refused");

        await Cluster.DeleteAsync($"{Name}/other");
        publisher.Add("other", 1);
        (await publisher.FlushAsync().Soon()).Items.Should().Be(3, "a loss is thrown once, and the name is free now");
    }

    [Fact]
    public async Task Stopping_sends_what_is_left_and_later_items_are_dropped_aloud()
    {
        ISketchPublisher<long> publisher = await StartCountAsync(Manual);
        publisher.Add(1);
        publisher.Add("group", 1);
        await StopAsync(publisher);
        Logged.Should().BeEmpty();
        publisher.Add(1);

        (await Task.WhenAll(Cluster.ReadAsync(Name), Cluster.ReadAsync($"{Name}/group"))).Should().AllBeEquivalentTo(Estimate.Exact(1));
        Logged.Should().ContainSingle().Which.Should().Match("Error: *dropping items*host has stopped*");
        (await publisher.FlushAsync().Throws<PublishException>()).UnconfirmedItems.Should().Be(1);
    }

    [Fact]
    public async Task Stopping_in_an_outage_gives_up_and_says_what_is_lost()
    {
        CutOff();
        ISketchPublisher<long> publisher = await StartCountAsync(new() { FlushTimeout = TimeSpan.FromMilliseconds(20) });
        Array.ForEach<long>([1, 2, 3], publisher.Add);
        Task flush = publisher.FlushAsync();
        await StopAsync(publisher);

        (await flush.Throws<PublishException>()).UnconfirmedItems.Should().Be(3);
        Logged.Should().ContainMatch("Error: The host stopped*3 items.");
    }

    [Fact]
    public async Task A_bad_group_or_a_selector_that_throws_fails_only_its_own_call()
    {
        ISketchPublisher<long> publisher =
            await StartAsync(services => services.AddSketchPublisher<long>(Name, Manual).EstimateDistinct(key => 10 / key));
        foreach (string group in (string[])[null!, "", " ", "a\nb", "a\ud800", new('a', 200)])
        {
            Assert.ThrowsAny<ArgumentException>(() => publisher.Add(group, 1)).ParamName.Should().Be("group");
        }

        Assert.Throws<DivideByZeroException>(() => publisher.Add(0));
        publisher.Add(1);

        (await publisher.FlushAsync().Soon()).Items.Should().Be(1);
        (await Cluster.ListNamesAsync(Name)).Should().Equal(Name);
    }

    [Fact]
    public async Task A_selector_that_blocks_holds_up_no_other_item_and_no_send()
    {
        TaskCompletionSource blocked = new(TaskCreationOptions.RunContinuationsAsynchronously), released = new();
        ISketchPublisher<long> publisher = await StartAsync(services => services.AddSketchPublisher<long>(Name, Manual)
            .Count(key => key != 0 || (blocked.TrySetResult() && released.Task.Wait(2 * Wait.Limit))));
        Task slow = Task.Run(() => publisher.Add("group", 0));
        await blocked.Task;

        await Task.Run(() => publisher.Add("group", 1)).WaitAsync(Wait.Limit);
        (await publisher.FlushAsync().Soon()).Items.Should().Be(1);
        released.SetResult();
        await slow;
        (await publisher.FlushAsync().Soon()).Items.Should().Be(2);
    }

    [Fact]
    public void The_cheap_clock_is_always_in_the_current_bucket()
    {
        var clock = new TestSilos.SetClock();
        clock.Set(Noon.AddMilliseconds(-1));
        var coarse = new BucketClock(clock, Counts.Layout);
        coarse.Now().Should().BeBefore(Noon);
        clock.Set(Noon);
        coarse.Now().Should().Be(Noon, "a reading just before the edge is not used again");

        var layout = new Layout(TimeSpan.TicksPerSecond / 5, TimeSpan.TicksPerSecond, 1);
        coarse = new(TimeProvider.System, layout);
        for (long now = layout.BucketOf(DateTimeOffset.UtcNow), end = now + 3; now < end; now = layout.BucketOf(DateTimeOffset.UtcNow))
        {
            Assert.InRange(layout.BucketOf(coarse.Now()), now, layout.BucketOf(DateTimeOffset.UtcNow));
        }
    }
}
