namespace Sketch.Linq.Tests.Measures;

public class ParallelGroupLimitTests
{
    // Each half has ten groups of its own, so two threads reach a limit of 19 only together.
    private static readonly int[] Items = [.. Enumerable.Range(0, 40_000).Select(i => i / 2000)];

    [Fact]
    public void Threads_share_one_limit() => Check(20, (w, limit) => w.PerKey(i => i, Distinct, options: limit));

    [Fact]
    public void Zipped_groups_each_have_it() =>
        Check(20, (w, limit) => w.PerKey(i => i, Distinct, options: limit).Zip(w.PerKey(i => -i, Distinct, options: limit)));

    [Fact]
    public void Nested_groups_count_together() =>
        Check(40, (w, limit) => w.PerKey(i => i, g => g.PerKey(i => i, Distinct, options: limit), options: limit));

    [Fact]
    public void An_inner_limit_holds_under_a_higher_outer_one() =>
        Check(20, (w, limit) => w.PerKey(_ => 0, g => g.PerKey(i => i, Distinct, options: limit)));

    [Fact]
    public void It_holds_for_each_sampled_key() => Check(20, (w, limit) =>
        w.ToKeySample(_ => 0, key => key.PerKey(i => i, Distinct, options: limit), options: new() { MaxDegreeOfParallelism = 2 }));

    private static Measure<int, Estimate> Distinct(MeasureBuilder<int> w) =>
        w.EstimateDistinct(options: new() { MaxDegreeOfParallelism = 2 });

    private static void Check<TValue>(int groups, Func<MeasureBuilder<int>, GroupOptions<int>, Measure<int, TValue>> build)
    {
        Measure<int, TValue> enough = build(new(), new() { MaxGroups = groups });
        Measure<int, TValue> tooFew = build(new(), new() { MaxGroups = groups - 1 });
        ParallelQuery<int> parallel = Items.AsParallel().WithDegreeOfParallelism(2);
        string onOneThread = Assert.Throws<InvalidOperationException>(() => Items.Select(i => i).Measure(_ => tooFew)).Message;

        Assert.Throws<InvalidOperationException>(() => Items.Measure(_ => tooFew)).Message.Should().Be(onOneThread);
        Assert.Throws<AggregateException>(() => parallel.Measure(_ => tooFew)).InnerException
            .Should().BeOfType<InvalidOperationException>().Which.Message.Should().Be(onOneThread);
        FluentActions.Invoking(() => (Items.Measure(_ => enough), parallel.Measure(_ => enough))).Should().NotThrow();
    }
}
