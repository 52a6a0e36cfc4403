using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Sketch.Orleans.Tests;

public class PublishTests(TestSilos silos) : ClusterTest(silos)
{
    private static readonly PublishOptions AtTheEnd = new() { Interval = TimeSpan.FromDays(1) };

    public enum Source
    {
        Sync,
        Async,
        Rx,
    }

    public static TheoryData<Source> Sources => [.. Enum.GetValues<Source>()];

    [Fact]
    public async Task Every_measure_from_all_three_sources_at_once_equals_one_local_pass()
    {
        long[] keys = Streams.Zipf(60_000, 500_000, exponent: 0.6);
        await CheckAsync(q => q.EstimateDistinct(), keys.EstimateDistinct());
        await CheckAsync(
            q => q.EstimateDistinct(k => $"{k / 2}", 0.05, 0.1, new() { Seed = 7 }),
            keys.EstimateDistinct(k => $"{k / 2}", 0.05, 0.1, new() { Seed = 7 }));
        await CheckAsync(q => q.EstimateF2(), keys.EstimateF2());
        await CheckAsync(
            q => q.EstimateF2(k => k / 2, 0.2, 0.1, new() { Seed = 7 }), keys.EstimateF2(k => k / 2, 0.2, 0.1, new() { Seed = 7 }));
        await CheckAsync(q => q.EstimateF2(k => k / 2, k => (k % 5) - 2), keys.EstimateF2(k => k / 2, k => (k % 5) - 2));
        await CheckAsync(q => q.Count(), Estimate.Exact(keys.Length));
        await CheckAsync(q => q.Count(k => k < 100), Estimate.Exact(keys.Count(k => k < 100)));

        async Task CheckAsync(Func<PublishQuery<long, Task<PublishReport>>, Task<PublishReport>> measure, Estimate expected)
        {
            Name = Guid.NewGuid().ToString("N");
            await Task.WhenAll(keys.Chunk(20_000).Select((part, i) => measure(Publish((Source)i, part))));
            (await Cluster.ReadAsync(Name)).Should().Be(expected);
            (await InHour(0)).Should().Be(expected);
        }
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public async Task An_empty_source_defines_its_name_and_sends_no_batch(Source source)
    {
        (await Publish(source, []).EstimateDistinct()).Should().Be(default(PublishReport));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(0));
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public async Task A_selector_that_throws_ends_the_source_after_what_was_read_is_stored(Source source)
    {
        int disposals = 0;
        var fault = new FormatException();
        Task pass = Publish(source, Endless(() => disposals++)).EstimateDistinct(key => key < 5 ? key : throw fault);

        (await pass.Throws<FormatException>()).Should().BeSameAs(fault);
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(5));
        await Wait.Until(() => disposals == 1);
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public async Task Cancelling_throws_and_what_was_read_is_stored(Source source)
    {
        using var cancel = new CancellationTokenSource();
        using var subscribed = new ManualResetEventSlim(source != Source.Rx);
        int disposals = 0;
        Task pass = Publish(source, Endless(() => disposals++), cancel.Token).Count(key =>
        {
            if (key == 4)
            {
                subscribed.Wait();
                cancel.Cancel();
            }

            return true;
        });

        subscribed.Set();
        await pass.Throws<OperationCanceledException>();
        await Wait.Until(async () => disposals == 1 && await Cluster.ReadAsync(Name) == 5.0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task During_an_outage_a_pass_that_fails_or_is_cancelled_gives_up_and_says_what_it_lost(bool fails)
    {
        CutOff();
        using var cancel = new CancellationTokenSource();
        Task pass = Items().PublishTo(
            Cluster, Name, new PublishOptions { FlushTimeout = TimeSpan.FromMilliseconds(20) }, cancel.Token).Count();

        await pass.Throws<OperationCanceledException>();
        Logged.Should().Contain(line => line.Contains("ended with 1 items"));

        async IAsyncEnumerable<int> Items()
        {
            yield return 1;
            await (fails ? throw new OperationCanceledException("The source's own.") : cancel.CancelAsync());
        }
    }

    [Fact]
    public async Task A_pass_ends_when_its_host_stops()
    {
        using var stopped = new CancellationTokenSource();
        Task pass = Channel.CreateUnbounded<int>().Reader.ReadAllAsync().PublishTo(Connect(Silos.Clock, stopped.Token), Name).Count();
        await stopped.CancelAsync();

        (await pass.Throws<PublishException>()).Message.Should().Contain("host stopped");
    }

    [Fact]
    public async Task It_sends_at_the_interval_of_its_own_clock_and_only_if_there_are_items()
    {
        var clock = new WatchedClock();
        using var source = new Subject<int>();
        Task<PublishReport> pass = source
            .PublishTo(Connect(clock), Name, new PublishOptions { Interval = TimeSpan.FromMilliseconds(10) }).Count().ToTask();
        source.OnNext(1);
        await Wait.Until(() => clock.Waits.Contains(TimeSpan.FromMilliseconds(10)));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(0), "the clock stands still");

        await Wait.Until(async () =>
        {
            clock.Advance(TimeSpan.FromMilliseconds(10));
            return await Cluster.ReadAsync(Name) == 1.0;
        });
        clock.Advance(TimeSpan.FromMinutes(1));
        source.OnCompleted();
        (await pass.Soon()).Should().Be(new PublishReport(Items: 1, AllTimeOnlyItems: 0, Batches: 1, Bytes: 8));
    }

    [Fact]
    public async Task Traffic_does_not_grow_with_the_items()
    {
        PublishReport report = await Publish(Source.Sync, Streams.Random(2_000_000)).EstimateDistinct();

        report.Batches.Should().Be(1);
        report.Bytes.Should().BeInRange(10_000, 32 * 1024);
    }

    [Fact]
    public async Task Each_subscription_is_a_pass_and_passes_spread_over_the_shards()
    {
        IObservable<PublishReport> pass = Observable.Return(1).PublishTo(Cluster, Name).Count();
        Silos.Storage.Records(Name).Should().BeEmpty();
        await pass.Repeat(4);

        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(4));
        Silos.Storage.Records(Name).Keys.Where(key => key.StartsWith("sketch.shard", StringComparison.Ordinal)).Should().HaveCount(4);
    }

    private static IEnumerable<long> Endless(Action onDispose)
    {
        try
        {
            for (long key = 0; ; key++)
            {
                yield return key;
            }
        }
        finally
        {
            onDispose();
        }
    }

    private PublishQuery<long, Task<PublishReport>> Publish(
        Source source, IEnumerable<long> items, CancellationToken token = default) => source switch
        {
            Source.Sync => items.PublishTo(Cluster, Name, AtTheEnd, token),
            Source.Async => items.ToAsyncEnumerable().PublishTo(Cluster, Name, AtTheEnd, token),
            _ => new(measure => items.ToObservable(NewThreadScheduler.Default)
                .PublishTo(Cluster, Name, AtTheEnd).Run(measure).ToTask(token)),
        };

    /// <summary>A virtual clock that records the timers set on it, so that a test can tell when the publisher has begun to wait.</summary>
    private sealed class WatchedClock() : FakeTimeProvider(Noon)
    {
        public ConcurrentQueue<TimeSpan> Waits { get; } = new();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            ITimer timer = base.CreateTimer(callback, state, dueTime, period);
            Waits.Enqueue(dueTime);
            return timer;
        }
    }
}
