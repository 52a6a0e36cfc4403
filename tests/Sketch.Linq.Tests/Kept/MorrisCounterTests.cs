using Sketch.Linq.Keys;
using Sketch.Linq.Sketches.Count;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Tests.Kept;

public class MorrisCounterTests
{
    private const double Epsilon = 0.2;
    private const double Delta = 0.05;

    [Theory]
    [InlineData(2, 50_000)]
    [InlineData(300, 1)]
    [InlineData(300, 7)]
    [InlineData(100, 1_000)]
    public void Merges_of_stored_counters_are_unbiased_and_calibrated(int parts, int each)
    {
        Estimate[] estimates = Trials.Run(400, seed =>
        {
            StoredSketch part = StoredSketch.Read(Counter(each, seed).ToBytes());
            StoredSketch total = StoredSketch.Read(Counter(0, seed).ToBytes());
            for (int i = 0; i < parts; i++)
            {
                total.Merge(part);
                total = i % 10 == 0 ? StoredSketch.Read(total.ToBytes()) : total;
            }

            return total.Estimate;
        });

        double truth = (double)parts * each;
        estimates.ShouldBeCalibrated(truth, Epsilon, Delta);
        double standardError = Math.Sqrt(estimates.Average(e => Math.Pow(e.Value - truth, 2)) / estimates.Length);
        estimates.Average(e => e.Value).Should().BeApproximately(truth, Trials.Sigmas * standardError);
    }

    [Fact]
    public void Storing_after_every_event_changes_nothing()
    {
        MorrisCounter counter = Counter(0, seed: 9);
        for (int i = 0; i < 3_000; i++)
        {
            counter = MorrisCounter.FromBytes(counter.ToBytes(), new() { Seed = 9 }).Clone();
            counter.Add();
        }

        counter.ToBytes().Should().Equal(Counter(3_000, seed: 9).ToBytes());
    }

    [Fact]
    public void Two_accuracies_merge_to_the_coarser()
    {
        Trials.Run(300, seed =>
        {
            var fine = new MorrisCounter(0.01, Delta, new() { Seed = seed });
            fine.Add(1_000);
            MorrisCounter coarse = Counter(9_000, seed);
            fine.Merge(coarse);
            coarse.ToBytes().Should().Equal(Counter(9_000, seed).ToBytes());
            return fine.Estimate;
        }).ShouldBeCalibrated(10_000, Epsilon, Delta);
    }

    [Fact]
    public void The_bytes_hold_neither_the_seed_nor_a_reversible_mix_of_it()
    {
        const ulong Secret = 0x0123456789ABCDEF;
        byte[] bytes = Counter(10, Secret).ToBytes();
        foreach (ulong telling in (ulong[])[Secret, MorrisPlan.For(new(Epsilon, Delta), Secret).FirstStream,
            new KeyHash(Secret).IntegerOffset])
        {
            bytes.AsSpan().IndexOf(BitConverter.GetBytes(telling)).Should().Be(-1);
        }
    }

    [Fact]
    public void A_counter_at_its_ceiling_refuses_more_and_still_loads()
    {
        MorrisCounter counter = Counter(1_000, seed: 0);
        counter.Invoking(c => Enumerable.Range(0, 2_000).ToList().ForEach(_ => c.Merge(c))).Should().Throw<OverflowException>();
        MorrisCounter.FromBytes(counter.ToBytes()).Estimate.Value.Should().BeInRange(1e299, 1e301);
    }

    // Level by level, one run would take from seconds to years.
    [Theory]
    [InlineData(0.0003, 1_000_000_000_000)]
    [InlineData(1e-6, 1_000_000_000_000_000_000)]
    [InlineData(1e-9, long.MaxValue)]
    public void A_huge_count_on_a_fine_scale_is_taken_in_one_step(double epsilon, long count) => Trials.Run(300, seed =>
    {
        var counter = new MorrisCounter(epsilon, Delta, new() { Seed = seed });
        counter.Add(count / 2);
        counter.Add(count / 2);
        counter.Add(1000);
        return MorrisCounter.FromBytes(counter.ToBytes(), new() { Seed = seed }).Estimate;
    }).ShouldBeCalibrated(count + 1000.0, epsilon, Delta);

    [Fact]
    public void At_the_default_accuracy_even_the_largest_count_may_be_split()
    {
        (MorrisCounter whole, MorrisCounter split) = (new(), new());
        whole.Add(long.MaxValue);
        Array.ForEach([1L << 20, (1L << 42) - (1L << 20), long.MaxValue - (1L << 42)], split.Add);
        split.ToBytes().Should().Equal(whole.ToBytes());
    }

    private static MorrisCounter Counter(long count, ulong seed)
    {
        var counter = new MorrisCounter(Epsilon, Delta, new() { Seed = seed });
        counter.Add(count);
        return counter;
    }
}
