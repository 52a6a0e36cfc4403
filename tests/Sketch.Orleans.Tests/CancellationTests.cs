namespace Sketch.Orleans.Tests;

public sealed class CancellationTests(TestSilos silos) : ClusterTest(silos), IDisposable
{
    private static readonly PublishOptions AtTheEnd = new() { Interval = TimeSpan.FromDays(1), FlushTimeout = Wait.Limit };

    private readonly CancellationTokenSource _cancel = new();
    private readonly TaskCompletionSource _blocked = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new();

    public void Dispose()
    {
        _released.TrySetResult();
        _cancel.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_source_that_is_blocked_and_ignores_its_token_is_left_behind(bool isAsync)
    {
        Task pass = (isAsync
            ? ThreeThenAwait().PublishTo(Cluster, Name, AtTheEnd, _cancel.Token)
            : ThreeThenBlock().PublishTo(Cluster, Name, AtTheEnd, _cancel.Token)).Count();
        await _blocked.Task;
        await _cancel.CancelAsync();

        PublishCanceledException error = await pass.Throws<PublishCanceledException>();
        (error.Report.Items, error.UnconfirmedItems, error.CancellationToken, pass.IsCanceled).Should().Be((3, 0, _cancel.Token, true));
        (await Cluster.ReadAsync(Name)).Should().Be(Estimate.Exact(3));

        _released.SetResult();
        await UntilLogged("after the pass had ended");
    }

    [Fact]
    public async Task What_a_source_gave_is_stored_even_while_it_blocks_the_caller()
    {
        Task pass = Task.Run(() => ThreeThenBlock().ToAsyncEnumerable().PublishTo(Cluster, Name, AtTheEnd, _cancel.Token).Count());
        await _blocked.Task;
        await _cancel.CancelAsync();

        await Wait.Until(async () => await Cluster.ReadAsync(Name) == 3.0);
        _released.SetResult();
        await pass.Throws<OperationCanceledException>();
    }

    [Fact]
    public async Task A_pass_whose_silo_is_paused_says_what_is_stored_and_what_is_unconfirmed()
    {
        var paused = new TaskCompletionSource();
        PublishOptions options = new() { Interval = Quick.Interval, FlushTimeout = Quick.Interval };
        Task pass = Items().PublishTo(Cluster, Name, options, _cancel.Token).Count();

        PublishCanceledException error = await pass.Throws<PublishCanceledException>();
        (error.Report.Items, error.UnconfirmedItems).Should().Be((1, 2));
        error.Message.Should().Contain("1 items stored and 2 unconfirmed");

        async IAsyncEnumerable<int> Items()
        {
            yield return 1;
            await Wait.Until(async () => await Cluster.ReadAsync(Name) == 1.0);
            Silos.OnCall = call =>
            {
                paused.TrySetResult();
                return _released.Task.ContinueWith(_ => throw new TimeoutException(), TaskScheduler.Default);
            };
            yield return 2;
            yield return 3;
            await paused.Task;
            await _cancel.CancelAsync();
        }
    }

    [Fact]
    public async Task A_refusal_ends_a_pass_whose_source_is_blocked()
    {
        await Shard.BeginAsync(F2s);
        await ThreeThenAwait().PublishTo(Cluster, Name).Count().Throws<PublishException>();
    }

    private IEnumerable<int> ThreeThenBlock()
    {
        yield return 1;
        yield return 2;
        yield return 3;
        _blocked.SetResult();
        _released.Task.Wait();
        yield return 4;
    }

    private async IAsyncEnumerable<int> ThreeThenAwait()
    {
        yield return 1;
        yield return 2;
        yield return 3;
        _blocked.SetResult();
        await _released.Task;
        yield return 4;
    }
}
