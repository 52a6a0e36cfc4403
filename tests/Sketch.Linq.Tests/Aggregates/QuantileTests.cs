using System.Reactive.Linq;
using CsCheck;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Storage;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Aggregates;

public class QuantileTests
{
    private static readonly MeasureBuilder<double> Of = new();
    private static readonly double[] Percents = [.. Enumerable.Range(0, 101).Select(percent => percent / 100.0)];

    private static readonly Gen<double> AnyBits = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);
    private static readonly Gen<double> Subnormal =
        Gen.Select(Gen.Long, Gen.Int[11, 63], (bits, shift) => (bits >> shift) * double.Epsilon);
    private static readonly Gen<double> Whole = Gen.Select(Gen.Long, Gen.Int[40, 63], (bits, shift) => (double)(bits >> shift));
    private static readonly Gen<double> Edges = Gen.OneOfConst(0.0, -0.0, 1, -1, double.MaxValue, double.MinValue, double.Epsilon);

    private static readonly Gen<double[]> Values =
        Gen.OneOf(new[] { AnyBits, Subnormal, Whole, Gen.Double[0.5, 3], Gen.OneOf(AnyBits, Subnormal, Whole, Edges) }
            .Select(values => values.Array[1, 400]).ToArray());

    [Fact]
    public void The_bounds_hold_the_value_of_the_rank_and_are_within_epsilon_of_it() =>
        Gen.Select(Values, Gen.OneOfConst(0.00025, 0.01, 0.125, 0.9)).ForAll(
            input =>
            {
                (double[] values, double epsilon) = input;
                double[] sorted = [.. values.Order()];
                IReadOnlyList<Estimate> estimates = values.Measure(w => w.EstimateQuantiles(x => x, Percents, epsilon));
                for (int percent = 0; percent <= 100; percent++)
                {
                    (Estimate estimate, double truth) = (estimates[percent], sorted[Math.Max(0, ((percent * sorted.Length) - 1) / 100)]);
                    double error = Math.Max(truth - estimate.LowerBound, estimate.UpperBound - truth);
                    (estimate.Holds(truth) && estimate.Holds(estimate.Value) && error <= epsilon * Math.Abs(truth))
                        .Should().BeTrue("{0:R} is for {1:R}", estimate, truth);
                }

                (estimates[0], estimates[100]).Should().Be((Estimate.Exact(sorted[0]), Estimate.Exact(sorted[^1])));
            },
            cases: 400);

    [Fact]
    public void Any_order_and_any_merges_give_the_same_bytes() => Gen.Select(Values, Gen.Int[1, 200]).ForAll(input =>
    {
        (double[] values, int size) = input;
        Measure<double, Estimate?> median = Of.EstimateQuantile(x => x, 0.5);
        Summary<double, Estimate?> whole = values.Measure(_ => median.ToSummary()), merged = median.NewSummary();
        foreach (double[] part in Enumerable.Reverse(values).Chunk(size))
        {
            merged.Merge(median.LoadSummary(part.Measure(_ => median.ToSummary()).ToBytes()));
        }

        merged.ToBytes().Should().Equal(whole.ToBytes());
        merged.Value.Should().Be(whole.Value);
    });

    [Fact]
    public async Task It_is_a_final_operator_on_every_source()
    {
        double[] values = [.. Enumerable.Range(1, 200).Select(i => (double)i)];
        new[]
        {
            values.EstimateQuantile(0.07),
            values.Lazy().EstimateQuantile(x => x, 0.07),
            values.AsParallel().EstimateQuantile(0.07),
            await values.ToAsyncEnumerable().EstimateQuantileAsync(0.07),
            await values.ToObservable().EstimateQuantile(0.07),
        }.Should().AllBeEquivalentTo(Estimate.Exact(14));

        values[..0].EstimateQuantile(0.5).Should().BeNull();
        values[..0].Measure(w => w.EstimateQuantiles(x => x, [0.5])).Should().BeEmpty();
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void A_value_that_is_not_finite_is_refused_and_changes_nothing(double bad)
    {
        Summary<double, Estimate?> summary = Of.EstimateQuantile(x => x, 0.5).NewSummary();
        for (int count = 0; count < 200; summary.Add(count++))
        {
            byte[] before = summary.ToBytes();
            Assert.Throws<ArgumentOutOfRangeException>("valueSelector", () => summary.Add(bad)).Message.Should().Match("*NaN*Where*");
            summary.ToBytes().Should().Equal(before);
        }
    }

    [Theory]
    [InlineData(95)]
    [InlineData(-0.01)]
    [InlineData(double.NaN)]
    public void A_quantile_out_of_range_is_refused_at_the_call(double bad)
    {
        Assert.Throws<ArgumentOutOfRangeException>("quantile", () => Of.EstimateQuantile(x => x, bad)).Message.Should().Contain("0.95");
        Assert.Throws<ArgumentOutOfRangeException>("quantiles", () => Of.EstimateQuantiles(x => x, [0.5, bad]));
        Assert.Throws<ArgumentException>("quantiles", () => Of.EstimateQuantiles(x => x, []));
        Assert.Throws<ArgumentOutOfRangeException>("epsilon", () => Of.EstimateQuantile(x => x, 0.5, 0.0002));
    }

    [Fact]
    public void Stored_buckets_can_be_read_for_other_quantiles_but_not_at_another_accuracy()
    {
        byte[] bytes = Enumerable.Range(1, 100).Select(i => (double)i).Measure(w => w.EstimateQuantile(x => x, 0.5).ToSummary()).ToBytes();
        Of.EstimateQuantiles(x => x, [0.1, 0.9]).LoadSummary(bytes).Value.Should().Equal(Estimate.Exact(10), Estimate.Exact(90));
        Assert.Throws<InvalidDataException>(() => Of.EstimateQuantile(x => x, 0.5, 0.02).LoadSummary(bytes));
    }

    [Theory]
    [InlineData(2.0, 1.0, 0, 128, "values are impossible")]
    [InlineData(1.0, double.NaN, 0, 128, "values are impossible")]
    [InlineData(1.0, 2.5, 1, 128, "values are impossible")]
    [InlineData(1.0, 2.0, 0, 129, "step between buckets")]
    [InlineData(1.0, 2.0, 0, 127, "don't end at")]
    [InlineData(1.0, 2.0, 1, 64, "can have none")]
    public void Buckets_that_no_values_can_give_are_refused(double min, double max, int isWhole, int step, string cause)
    {
        byte[] bytes = StateWriter.Write("summary: quantiles at epsilon 0.01", writer =>
        {
            writer.Number(2);
            Array.ForEach([min, max], writer.Double);
            Array.ForEach<long>([isWhole, 0, 1, step, 1], writer.Number);
        });
        Forged.ShouldRefuse(() => Of.EstimateQuantile(x => x, 0.5).LoadSummary(bytes), cause);
    }

    [Fact]
    public void A_sketch_of_every_bucket_has_the_size_that_the_docs_state()
    {
        double[] fractions = [1, 1.25, 1.5, 1.75, -1, -1.25, -1.5, -1.75];
        double[] values = [.. Enumerable.Range(-1074, 2098).SelectMany(power => fractions.Select(x => Math.ScaleB(x, power)))];

        // What it allocates includes the tables that it outgrew, and those of sorting its pages.
        Allocated(() => values.EstimateQuantile(0.5)).Should().BeInRange(5_000_000, 6_500_000);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1000)]
    public void Memory_is_in_proportion_to_the_buckets_in_use_however_far_apart_they_are(int buckets)
    {
        Measure<double, Estimate?> median = Of.EstimateQuantile(x => x, 0.5, 0.00025);
        double[] values = [.. Enumerable.Range(0, 2000).Select(i => Math.ScaleB(1, (i % buckets * (2000 / buckets)) - 1000))];
        Summary<double, Estimate?> summary = values.Measure(_ => median.ToSummary());
        byte[] bytes = summary.ToBytes();
        Func<object>[] ways = [() => values.Measure(_ => median)!, () => median.LoadSummary(bytes), summary.Clone];
        ways.Select(Allocated).Should().AllSatisfy(size => size.Should().BeLessThan(4000 + (400 * buckets)));
    }

    [Fact]
    public void A_sliding_window_over_scattered_values_has_the_quantiles_of_its_items()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 6000).Select(i => Math.ScaleB(random.Next(-3, 9), 16 * random.Next(1 + (i / 200 % 9))))];
        values.Rolling(600, 200).Measure(w => w.EstimateQuantiles(x => x, Percents)).Should().HaveCount(30).And.AllSatisfy(window =>
            window.Value.Should().Equal(
                values[(int)Math.Max(0, window.Start)..(int)window.End].Measure(w => w.EstimateQuantiles(x => x, Percents))));
    }

    [RealDataFact]
    public void The_access_log_has_its_quantiles() =>
        RealData.AccessLog().Measure(w => w.EstimateQuantiles(hit => hit.Bytes, [0.5, 0.95, 0.99, 1]))
            .Should().Equal(
                [10_566, 131_072, 1_168_622, 69_192_717],
                (Estimate estimate, int truth) => estimate.Holds(truth) && estimate.UpperBound - estimate.LowerBound <= 0.01 * truth);

    // The first call pays for whatever is made only once.
    private static long Allocated(Func<object?> work)
    {
        _ = work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
