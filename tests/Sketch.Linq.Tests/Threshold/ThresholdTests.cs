using System.Reactive.Linq;
using System.Reactive.Subjects;
using Sketch.Linq.Hashing;
using Sketch.Linq.Sketches.Independence;
using Sketch.Linq.Sketches.Threshold;
using Sketch.Linq.Tests.Classic;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Threshold;

public class ThresholdTests
{
    [Theory]
    [InlineData(550, 0.3936)]
    [InlineData(2200, 0.8648)]
    public void One_copy_says_yes_at_the_two_rates(int distinct, double rate) => Trials.Run(4000, seed =>
    {
        ThresholdTest test = new ThresholdPlan(1100, PolynomialHashes.Pairwise(1, seed), VotesNeeded: 1).Create();
        for (ulong key = 0; key < (ulong)distinct; key++)
        {
            test.Add(SplitMix.Hash(key, seed));
        }

        return test.Votes == 1;
    }).ShouldHaveRate(rate);

    [Theory]
    [InlineData(550, false)]
    [InlineData(2200, true)]
    public void The_vote_errs_at_most_delta_of_the_time(int distinct, bool expected)
    {
        long[] keys = [.. Enumerable.Range(0, 2200).Select(i => (long)(i % distinct))];

        Trials.Run(1000, seed => keys.HasMoreDistinctThan(1100, 0.02, new() { Seed = seed })).Count(answer => answer != expected)
            .Should().BeLessThanOrEqualTo(Trials.MostMisses(1000, 0.02));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(1024)]
    public void A_small_threshold_is_exact(int threshold)
    {
        long[] keys = Streams.Sequential(threshold);

        keys.Concat(keys).HasMoreDistinctThan(threshold).Should().BeFalse();
        keys.Append(0).HasMoreDistinctThan(threshold).Should().BeTrue();
    }

    [Fact]
    public void It_is_never_true_with_no_more_items_than_the_threshold()
    {
        Trials.Run(50, seed => Streams.Sequential(2000).HasMoreDistinctThan(2000, options: new() { Seed = seed }))
            .Should().AllBeEquivalentTo(false);
        Streams.Sequential(10).HasMoreDistinctThan(long.MaxValue).Should().BeFalse();
    }

    [Theory]
    [InlineData(5)]
    [InlineData(5000)]
    public async Task Every_source_is_read_just_to_the_item_that_settles_it(int threshold)
    {
        int read = 0;
        int Count(int item)
        {
            read++;
            return item;
        }

        IEnumerable<int> endless = Enumerable.InfiniteSequence(0, 1);
        endless.Select(Count).HasMoreDistinctThan(threshold).Should().BeTrue();
        int needed = read;

        endless.Take(needed - 1).HasMoreDistinctThan(threshold).Should().BeFalse();
        endless.Take(3 * threshold).ToArray().HasMoreDistinctThan(Count, threshold).Should().BeTrue();
        (await endless.Select(Count).ToAsyncEnumerable().HasMoreDistinctThanAsync(threshold)).Should().BeTrue();
        (await endless.ToAsyncEnumerable().HasMoreDistinctThanAsync(Count, threshold)).Should().BeTrue();
        (await endless.ToObservable().HasMoreDistinctThan(Count, threshold)).Should().BeTrue();
        read.Should().Be(5 * needed);
    }

    [Fact]
    public void An_observable_is_left_once_the_answer_is_yes()
    {
        using var source = new Subject<string>();
        var answers = new List<bool>();
        using IDisposable subscription = source.HasMoreDistinctThan(1).Subscribe(answers.Add);

        Array.ForEach(["a", "a", "b"], source.OnNext);

        answers.Should().Equal(true);
        source.HasObservers.Should().BeFalse();
    }

    [Theory]
    [InlineData(-1, 0.01, "threshold")]
    [InlineData(5, 0, "delta")]
    public void Bad_arguments_are_refused_at_the_call(long threshold, double delta, string parameter) =>
        FluentActions.Invoking(() => Observable.Never<int>().HasMoreDistinctThan(threshold, delta))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName(parameter);
}
