using CsCheck;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Storage;
using Xunit.Abstractions;

namespace Sketch.Linq.Tests.Storage;

public class StoredSizeTests(ITestOutputHelper output)
{
    [Fact]
    public void One_key_takes_at_most_48_bytes()
    {
        string[] key = ["a"];
        int[] sizes = [key.ToDistinctSketch().ToBytes().Length, key.ToF2Sketch().ToBytes().Length,
            key.ToSetSketch().ToBytes().Length, key.ToMorrisCounter().ToBytes().Length];
        output.WriteLine($"One key: {string.Join(", ", sizes)} bytes");
        sizes.Should().OnlyContain(size => size <= 48);
    }

    [Theory]
    [InlineData(2_049)]
    [InlineData(100_000)]
    [InlineData(3_000_000)]
    public void Stored_bits_times_the_squared_error_is_at_most_2_2(int count)
    {
        DistinctSketch<int> sketch = Enumerable.Range(0, count).ToDistinctSketch();
        byte[] bytes = sketch.ToBytes();
        double product = 8.0 * bytes.Length * DistinctPlan.VarianceFactor / (1 << DistinctPlan.For(new(0.01, 0.01)).Precision);
        output.WriteLine($"{count} keys: {bytes.Length} bytes, product {product:F3}");
        product.Should().BeLessThanOrEqualTo(2.2);
        DistinctSketch<int>.FromBytes(bytes).Estimate.Should().Be(sketch.Estimate);
    }

    [Fact]
    public void A_default_sketch_takes_at_most_18_900_bytes_at_every_load()
    {
        var sketch = new DistinctSketch<long>();
        for (int count = 0, more = 2_049; count < 4_000_000; count += more, more = count / 16)
        {
            sketch.AddRange(Streams.Sequential(more, first: count));
            sketch.ToBytes().Length.Should().BeLessThanOrEqualTo(18_900);
        }
    }

    // Version 1 learned its odds from the registers, so its sizes are close to their entropy. Version 2's header has 14 more bytes.
    [Theory]
    [InlineData("distinct-light")]
    [InlineData("distinct-dense")]
    [InlineData("distinct-heavy")]
    public void Fixed_tables_cost_at_most_2_percent_over_learned_ones(string name) =>
        ((double)FixtureTests.Recipes[name].Build!().Length).Should().BeLessThanOrEqualTo((1.02 * FixtureTests.Load(name).Length) + 14);

    [Fact]
    public void Any_registers_that_hashes_give_round_trip() =>
        Gen.Select(Gen.Int[4, 12], Gen.Int[0, 63], Gen.Int[0, 16], Gen.Int).ForAll(sample =>
        {
            // Shifted hashes reach the top levels, and few of them leave a code so short that it is padded.
            (int precision, int mostShift, int scale, int seed) = sample;
            (var random, var dense, var writer) = (new Random(seed), new ExaLogLog(precision), new ByteWriter());
            for (int i = 0; i < 1 << scale; i++)
            {
                dense.Add((ulong)random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(mostShift + 1));
            }

            RegisterCoder.Write(writer, dense.Registers);
            var reader = new ByteReader(writer.Written, "sketch") { Version = 2 };
            RegisterCoder.Read(ref reader, precision).AsSpan().SequenceEqual(dense.Registers).Should().BeTrue();
            reader.Remaining.Should().Be(0);
        }, cases: 300);

    [Theory]
    [InlineData(0.999, 0.999999)]
    [InlineData(0.9, double.Epsilon)]
    [InlineData(0.002, 0.5)]
    [InlineData(1e-6, 0.9999999)]
    public void Sketches_of_extreme_accuracy_load(double epsilon, double delta)
    {
        List<byte[]> stored = ["ab".ToDistinctSketch(epsilon, delta).ToBytes(), "ab".ToSetSketch(epsilon, delta).ToBytes()];
        stored.Add("ab".ToMorrisCounter(epsilon * epsilon * epsilon, delta).ToBytes());
        stored.Add("ab".ToF2Sketch(Math.Max(epsilon, 0.002), delta).ToBytes());
        stored.Select(bytes => StoredSketch.Read(bytes).Estimate.Value).Should().Equal(2, 2, 2, 2);
    }

    [Fact]
    public void A_small_sketch_goes_on_after_loading()
    {
        DistinctSketch<string> sketch = DistinctSketch<string>.FromBytes(new[] { "a", "b" }.ToDistinctSketch().ToBytes());
        sketch.AddRange(["c", "a"]);
        sketch.Estimate.Should().Be(Estimate.Exact(3));
    }

    [Fact]
    public void Key_types_that_agree_by_value_load_each_other()
    {
        DistinctSketch<long> sketch = DistinctSketch<long>.FromBytes(new[] { -1, 2 }.ToDistinctSketch().ToBytes());
        sketch.Add(-1);
        sketch.Estimate.Should().Be(Estimate.Exact(2));
    }
}
