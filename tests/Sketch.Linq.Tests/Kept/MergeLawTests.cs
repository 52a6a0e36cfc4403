using CsCheck;

namespace Sketch.Linq.Tests.Kept;

public class MergeLawTests
{
    private static readonly double[] Epsilons = [0.05, 0.1, 0.2, 0.5];

    [Fact]
    public void Any_tree_of_distinct_merges_gives_the_bytes_of_one_pass() =>
        HoldToOnePass((keys, epsilon) => keys.ToDistinctSketch(epsilon), bytes => DistinctSketch<long>.FromBytes(bytes), mixesSizes: true);

    [Fact]
    public void Any_tree_of_unions_gives_the_bytes_of_one_pass() =>
        HoldToOnePass((keys, epsilon) => keys.ToSetSketch(epsilon), bytes => SetSketch<long>.FromBytes(bytes), mixesSizes: true);

    [Fact]
    public void Any_tree_of_F2_merges_gives_the_bytes_of_one_pass() =>
        HoldToOnePass((keys, epsilon) => keys.ToF2Sketch(epsilon), bytes => F2Sketch<long>.FromBytes(bytes), mixesSizes: false);

    [Fact]
    public void Any_tree_of_Redis_merges_gives_the_bytes_of_one_pass() =>
        HoldToOnePass((keys, _) => keys.ToRedisHyperLogLog(), bytes => RedisHyperLogLog.FromBytes(bytes), mixesSizes: false);

    [Fact]
    public void Any_tree_of_DataSketches_HLL_merges_gives_the_bytes_of_one_pass() =>
        HoldToOnePass((keys, _) => keys.ToDataSketchesHll(10), bytes => DataSketchesHll.FromBytes(bytes), mixesSizes: false);

    [Fact]
    public void Any_tree_of_PostgreSQL_merges_gives_the_bytes_of_one_pass() =>
        HoldToOnePass((keys, _) => keys.ToPostgresHll(), bytes => PostgresHll.FromBytes(bytes), mixesSizes: false);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(32)]
    [InlineData(33)]
    [InlineData(1_000)]
    public void A_sketch_merges_into_itself(int count)
    {
        long[] keys = Streams.Sequential(count);
        Check(k => k.ToDistinctSketch(0.5));
        Check(k => k.ToSetSketch(0.5));
        Check(k => k.ToF2Sketch(0.9));
        Check(k => k.ToRedisHyperLogLog());
        Check(k => k.ToDataSketchesHll());
        Check(k => k.ToPostgresHll());

        void Check<TSketch>(Func<long[], TSketch> build)
            where TSketch : class, IMergeableSketch<TSketch>
        {
            TSketch sketch = build(keys);
            sketch.Merge(sketch);
            sketch.ToBytes().Should().Equal(build([.. keys, .. keys]).ToBytes());
        }
    }

    [Fact]
    public void Ten_thousand_one_key_sketches_merge_to_the_bytes_of_one()
    {
        long[] keys = Streams.Sequential(10_000);
        keys.Select(key => new[] { key }.ToDistinctSketch()).MergeSketches().ToBytes().Should().Equal(keys.ToDistinctSketch().ToBytes());
    }

    [Fact]
    public void Distinct_sketches_of_two_accuracies_merge_to_the_coarser()
    {
        DistinctSketch<long> fine = Streams.Sequential(50_000).ToDistinctSketch(0.01);
        DistinctSketch<long> coarse = Streams.Sequential(50_000, first: 25_001).ToDistinctSketch(0.05);
        byte[] expected = Streams.Sequential(75_000).ToDistinctSketch(0.05).ToBytes();
        new[] { fine, coarse }.MergeSketches().ToBytes().Should().Equal(expected);
        new[] { coarse, fine }.MergeSketches().ToBytes().Should().Equal(expected);
    }

    [Fact]
    public void Merging_a_sequence_counts_the_first_once_and_changes_no_input()
    {
        F2Sketch<string>[] parts = [new[] { "a", "a" }.ToF2Sketch(), new[] { "a" }.ToF2Sketch()];
        parts.MergeSketches().Estimate.Should().Be(Estimate.Exact(9));
        parts.Select(part => part.Estimate.Value).Should().Equal(4, 1);
        parts.Take(1).MergeSketches().Should().NotBeSameAs(parts[0]);
    }

    [Fact]
    public void Other_seeds_and_encodings_are_refused_with_both_named()
    {
        Check(options => new[] { "a" }.ToDistinctSketch(options: options));
        Check(options => new[] { "a" }.ToF2Sketch(options: options));
        Check(options => new[] { "a" }.ToSetSketch(options: options));

        static void Check<TSketch>(Func<SketchOptions<string>, TSketch> build)
            where TSketch : class, IMergeableSketch<TSketch>
        {
            Refuses(build(new()), build(new() { Seed = 123456789 }), "*the default seed*the seed with fingerprint*same Seed*");
            Refuses(build(new()), build(new() { Keys = KeyEncoder.OrdinalIgnoreCase }), "*\"bytes\"*\"text-ignore-case\"*");
            build(new()).Invoking(sketch => sketch.Merge(null!)).Should().Throw<ArgumentNullException>().WithParameterName("other");

            build(By(StringComparer.InvariantCulture)).Merge(build(By(StringComparer.InvariantCulture)));
            build(By(StringComparer.InvariantCulture))
                .Invoking(sketch => sketch.Merge(build(By(StringComparer.InvariantCultureIgnoreCase))))
                .Should().Throw<ArgumentException>().WithMessage("*unequal comparer*");
            build(By(StringComparer.InvariantCulture)).Invoking(sketch => sketch.ToBytes()).Should().Throw<NotSupportedException>();
        }

        static SketchOptions<string> By(StringComparer comparer) => new() { Keys = KeyEncoder.FromComparer<string>(comparer) };
    }

    [Fact]
    public void Other_F2_shapes_and_count_seeds_are_refused()
    {
        Refuses("ab".ToF2Sketch(0.05), "bc".ToF2Sketch(0.1), "*5 rows of*epsilon 0.05*5 rows of*epsilon 0.1*");
        Refuses("ab".ToMorrisCounter(), "bc".ToMorrisCounter(options: new() { Seed = 1 }), "*default seed*fingerprint*");
    }

    [Fact]
    public void An_F2_merge_that_would_overflow_changes_nothing()
    {
        var sketch = new F2Sketch<int>();
        sketch.Add(1, long.MaxValue);
        byte[] before = sketch.ToBytes();
        sketch.Invoking(s => s.Merge(F2Sketch<int>.FromBytes(before))).Should().Throw<OverflowException>();
        sketch.ToBytes().Should().Equal(before);
    }

    private static void Refuses<TSketch>(TSketch target, TSketch other, string message)
        where TSketch : class, IMergeableSketch<TSketch>
    {
        byte[] before = target.ToBytes();
        target.Invoking(t => t.Merge(other)).Should().Throw<ArgumentException>().WithParameterName(nameof(other)).WithMessage(message)
            .Which.Message.Should().NotContain("123456789");
        target.ToBytes().Should().Equal(before);
    }

    private static void HoldToOnePass<TSketch>(Func<long[], double, TSketch> build, Func<byte[], TSketch> load, bool mixesSizes)
        where TSketch : class, IMergeableSketch<TSketch> =>
        Gen.Select(Gen.Int[0, 14], Gen.Int[1, 8], Gen.Int[0, 3], Gen.Int).ForAll(sample =>
        {
            (int scale, int partCount, int coarsest, int seed) = sample;
            var random = new Random(seed);
            long[] keys = [.. Enumerable.Range(0, random.Next(1 << scale)).Select(_ => random.NextInt64(1 << scale))];
            ILookup<int, long> split = keys.ToLookup(_ => random.Next(random.Next(partCount) + 1));
            List<TSketch> parts =
            [
                .. Enumerable.Range(0, partCount).Select(i =>
                    build([.. split[i].Reverse()], Epsilons[mixesSizes && i < partCount - 1 ? random.Next(coarsest + 1) : coarsest])),
            ];
            while (parts.Count > 1)
            {
                (TSketch target, TSketch other) = (Draw(), Draw());
                byte[] before = other.ToBytes();
                target.Merge(other);
                other.ToBytes().AsSpan().SequenceEqual(before).Should().BeTrue("a merge leaves its input alone");
                parts.Add(target);
            }

            TSketch whole = build(keys, Epsilons[coarsest]);
            parts[0].ToBytes().AsSpan().SequenceEqual(whole.ToBytes()).Should().BeTrue();
            parts[0].Estimate.Should().Be(whole.Estimate);

            TSketch Draw()
            {
                TSketch part = parts[random.Next(parts.Count)];
                parts.Remove(part);

                // A cached estimate must not outlive the merge.
                _ = part.Estimate;
                return random.Next(3) switch { 0 => load(part.ToBytes()), 1 => part.Clone(), _ => part };
            }
        });
}
