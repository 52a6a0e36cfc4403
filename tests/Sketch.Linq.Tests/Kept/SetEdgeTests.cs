using Sketch.Linq.Interop;
using Sketch.Linq.Sketches.Set;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Kept;

public class SetEdgeTests
{
    private static readonly SetSketch<long> Millions = Streams.Sequential(2_000_000, first: 0).ToSetSketch();

    [Fact]
    public void A_key_whose_hash_is_zero_counts()
    {
        Murmur3.Hash(0, seed: 8).Should().Be(0);
        SketchOptions<int> options = new() { Seed = 8 };
        SetSketch<int>[] sketches =
            [Enumerable.Range(0, 10).ToSetSketch(options: options), Enumerable.Range(0, 10).ToArray().ToSetSketch(options: options)];
        foreach (SetSketch<int> sketch in sketches)
        {
            sketch.Estimate.Should().Be(Estimate.Exact(10));
            SetSketch<int>.FromBytes(sketch.ToBytes(), options).Estimate.Should().Be(Estimate.Exact(10));
            SetSketch<int>.FromTheta(sketch.ToTheta(), options).Estimate.Should().Be(Estimate.Exact(10));
            sketch.Intersect(new[] { 0 }.ToSetSketch(options: options)).Estimate.Should().Be(Estimate.Exact(1));
        }

        new string?[] { null }.ToSetSketch(options: new() { Seed = ulong.MaxValue }).Estimate.Should().Be(Estimate.Exact(1));
    }

    [Fact]
    public void The_greatest_hash_counts()
    {
        ThetaSample sample = SetPlan.Default.Create();
        sample.AddBlock([0, 5, long.MaxValue]);
        sample.Read().Should().Be(Estimate.Exact(3));
    }

    [Theory]
    [InlineData(11, 1)]
    [InlineData(12, 1)]
    [InlineData(1_000, 100)]
    public void An_overlap_is_at_most_its_operand(long first, int count)
    {
        SetSketch<long> few = Streams.Sequential(count, first).ToSetSketch();
        SetSketch<long> outside = Streams.Sequential(count, -first - count).ToSetSketch();
        SetSketch<long>[] results = [few.Intersect(Millions), Millions.Intersect(few), outside.Except(Millions)];
        foreach (SetSketch<long> result in results)
        {
            result.Estimate.UpperBound.Should().Be(count);
            result.Estimate.Value.Should().BeInRange(result.Estimate.LowerBound, count);
            SetSketch<long>[] same =
            [
                SetSketch<long>.FromBytes(result.ToBytes()), result.Clone(), result.Union(new()), new SetSketch<long>().Union(result),
                result.Intersect(result), result.Except(new()),
            ];
            same.Should().OnlyContain(copy => copy.Estimate == result.Estimate);
        }

        results[0].Union(results[2]).Estimate.UpperBound.Should().Be(2 * count);
    }

    [Fact]
    public void A_ceiling_in_version_2_keeps_opening_and_an_impossible_one_is_refused()
    {
        byte[] stored = Convert.FromHexString(
            "534B4C02047B14AE47E17A843F7B14AE47E17A843F32ED45371A30D3C0A48D04849C84F8F0DFEAD97B0001" +
            "000000000000F03F000000000000F03F000000000000F03F000000000000F03F5E17C2EF");
        SetSketch<long>.FromBytes(stored).Estimate.Should().Be(new Estimate(0, 0, 1, 0.99));
        new long[] { 12 }.ToSetSketch().Intersect(Millions).ToBytes().Should().Equal(stored);

        // The value, the bounds and the confidence.
        double[][] ceilings = [[2, 1, 1, 1], [1, -1, 1, 0.9], [1, 1, double.PositiveInfinity, 0.9], [1, 1, 2, 1], [double.NaN, 1, 1, 1]];
        ceilings.Select(ceiling => Forged.Sealed([.. stored[..^36], .. ceiling.SelectMany(BitConverter.GetBytes)]))
            .Should().AllSatisfy(bytes => Forged.ShouldRefuse(() => SetSketch<long>.FromBytes(bytes), "its ceiling"));
    }

    [Fact]
    public void An_overlap_is_at_most_a_sampled_operand_and_its_bounds_still_hold()
    {
        (long[] part, long[] whole) = (Streams.Sequential(1_000), Streams.Sequential(20_000));
        var trials = Trials.Run(600, seed =>
        {
            (SetSketch<long> a, SetSketch<long> b) = (Sketch(part), Sketch(whole));
            return (Part: a.Estimate, Both: SetSketch<long>.FromBytes(b.Intersect(a).ToBytes(), new() { Seed = seed }).Estimate,
                Share: a.Jaccard(b));

            SetSketch<long> Sketch(long[] keys) => keys.ToSetSketch(0.1, 0.1, new() { Seed = seed });
        });
        trials.Should().OnlyContain(t => !t.Part.IsExact && t.Both.Value <= t.Part.Value && t.Both.UpperBound <= t.Part.UpperBound);
        trials.Count(t => !t.Both.Holds(1_000)).Should().BeLessThanOrEqualTo(Trials.MostMisses(trials.Length, 0.1));
        trials.Count(t => !t.Share.Holds(0.05)).Should().BeLessThanOrEqualTo(Trials.MostMisses(trials.Length, 0.1));
    }

    [Theory]
    [InlineData(11, 1)]
    [InlineData(1_000, 100)]
    public void Jaccard_is_at_most_the_ratio_of_the_sizes(long first, int count)
    {
        SetSketch<long> few = Streams.Sequential(count, first).ToSetSketch();
        Estimate share = few.Jaccard(Millions);
        share.UpperBound.Should().BeLessThanOrEqualTo(count / Millions.Estimate.LowerBound);
        share.Value.Should().BeLessThanOrEqualTo(count / Millions.Estimate.Value);
        share.Holds(count / 2e6).Should().BeTrue();
        Millions.Jaccard(few).Should().Be(share);
    }

    [Fact]
    public void An_overlap_that_gains_keys_outgrows_its_operand()
    {
        long[] more = Streams.Sequential(50_000, first: 5_000_000);
        SetSketch<long> Overlap() => new long[] { 12 }.ToSetSketch().Intersect(Millions);
        (SetSketch<long> added, SetSketch<long> one) = (Overlap(), Overlap());
        added.AddRange(more);
        added.Estimate.Holds(50_001).Should().BeTrue();
        Overlap().Union(more.ToSetSketch()).Estimate.Should().Be(added.Estimate);

        // Even keys that the sample misses.
        one.AddRange([13L, 14L]);
        one.Estimate.Holds(3).Should().BeTrue();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_small_loaded_sketch_leaves_a_large_one_exact(bool isLargeLoaded)
    {
        SetSketch<long> large = Streams.Sequential(500_000).ToSetSketch(0.003);
        large = isLargeLoaded ? Loaded(large) : large;
        (SetSketch<long> empty, SetSketch<long> ten) = (Loaded(new()), Loaded(Streams.Sequential(10).ToSetSketch()));

        large.Union(empty).Estimate.Should().Be(Estimate.Exact(500_000));
        empty.Union(large).Estimate.Should().Be(Estimate.Exact(500_000));
        large.Except(ten).Estimate.Should().Be(Estimate.Exact(499_990));
        large.Except(SetSketch<long>.FromBytes(ten.ToBytes())).Estimate.Should().Be(Estimate.Exact(499_990));
        large.Union(Loaded(new long[] { -1 }.ToSetSketch())).Estimate.Should().Be(Estimate.Exact(500_001));
    }

    [Fact]
    public void A_loaded_sketch_that_takes_keys_keeps_to_the_default_size()
    {
        SetSketch<long> sketch = Loaded(new());
        sketch.AddRange(Streams.Sequential(2_000_000, first: 0));
        sketch.ToBytes().SequenceEqual(Millions.ToBytes()).Should().BeTrue();
    }

    [Fact]
    public void A_packed_Theta_sketch_takes_at_most_16_bytes_an_entry()
    {
        const int Entries = 1 << 22;
        byte[] bytes = [1, 4, 3, 1, 4, 0x1A, 0xCC, 0x93, .. BitConverter.GetBytes(Entries), .. Enumerable.Repeat((byte)0xFF, Entries / 8)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Estimate estimate = SetSketch<long>.FromTheta(bytes).Estimate;
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(16L * Entries);
        estimate.Should().Be(Estimate.Exact(Entries));
    }

    [Fact]
    public void An_empty_Theta_sketch_has_its_seed_hash() => new SetSketch<long>().ToTheta()[6..].Should().Equal(0xCC, 0x93);

    private static SetSketch<long> Loaded(SetSketch<long> sketch) => SetSketch<long>.FromTheta(sketch.ToTheta());
}
