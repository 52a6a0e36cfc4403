using System.Numerics;
using CsCheck;
using Sketch.Linq.Hashing;
using Sketch.Linq.Sketches.Distinct;

namespace Sketch.Linq.Tests.Sketches;

/// <summary>Holds the registers and the estimator to a plain model: the set of update values that each register has seen.</summary>
[Trait(Traits.Category, Traits.Kernel)]
public class ExaLogLogTests
{
    // Shifted hashes reach the high levels, the top one included, which random ones never would.
    private static readonly Gen<ulong[]> SkewedHashes =
        Gen.Select(Gen.Int[1, 3000], Gen.Int[0, 63], Gen.Int).Select((count, most, seed) =>
        {
            var random = new Random(seed);
            return Streams.Random(count, seed).Select(hash => (ulong)hash >> random.Next(most / 2, most + 1)).ToArray();
        });

    [Fact]
    public void Single_hashes_and_blocks_give_the_model_s_registers() =>
        Gen.Select(SkewedHashes, Gen.Int[4, 8], Gen.Int[1, HashBlock.Length]).ForAll((input) =>
    {
        (ulong[] hashes, int precision, int blockLength) = input;
        uint[] expected = Model(hashes, precision);
        Singly(hashes, precision).Registers.ToArray().Should().Equal(expected);
        InBlocks(hashes, precision, blockLength).Registers.ToArray().Should().Equal(expected);
    });

    [Theory]
    [InlineData(4, 300_000)]
    [InlineData(8, 2_000_000)]
    [InlineData(13, 3_000_000)]
    public void Long_runs_that_drop_full_levels_lose_nothing(int precision, int count)
    {
        ulong[] hashes = [.. Streams.Random(count).Select(hash => (ulong)hash)];
        InBlocks(hashes, precision, HashBlock.Length - 3).Registers.ToArray()
            .Should().Equal(Singly(hashes, precision).Registers.ToArray());
    }

    [Fact]
    public void Hashes_that_fill_every_level_in_turn_lose_nothing()
    {
        const int Precision = 4;
        ulong[] hashes =
        [
            .. from level in Enumerable.Range(0, ExaLogLog.TopLevel(Precision) + 1)
               from repeat in Enumerable.Range(0, 16)
               from low in Enumerable.Range(0, 4 << Precision)
               select (level == ExaLogLog.TopLevel(Precision) ? 0 : 1UL << (63 - level)) | (uint)low,
        ];
        for (int count = 1024; count <= hashes.Length; count += 1024)
        {
            InBlocks(hashes[..count], Precision, 64).Registers.ToArray()
                .Should().Equal(Singly(hashes[..count], Precision).Registers.ToArray());
        }

        InBlocks(hashes, Precision, 64).Estimate().Should().Be(Math.Pow(2, 64), "saturated registers must give a finite estimate");
        Singly(hashes[..^1024], Precision).Estimate().Should().BeInRange(Math.Pow(2, 61), Math.Pow(2, 64));
    }

    [Fact]
    public void A_merge_or_a_fold_equals_one_pass() => Gen.Select(SkewedHashes, SkewedHashes, Gen.Int[4, 7], Gen.Int[0, 3]).ForAll(input =>
    {
        (ulong[] left, ulong[] right, int precision, int finerBy) = input;
        ExaLogLog merged = Singly(left, precision);
        _ = merged.Estimate();
        merged.Merge(Singly(right, precision + finerBy));

        merged.Registers.ToArray().Should().Equal(Model([.. left, .. right], precision));
        merged.Estimate().Should().Be(Singly([.. left, .. right], precision).Estimate());
    }, cases: 200);

    [Fact]
    public void The_vector_union_equals_the_scalar_one_at_every_length_and_alignment()
    {
        var random = new Random(1);
        for (int offset = 0; offset < 16; offset++)
        {
            for (int length = 0; length <= 40; length++)
            {
                uint[] target = [.. Enumerable.Range(0, offset + length + 16).Select(_ => RandomRegister())];
                uint[] source = [.. target.Select(_ => RandomRegister())];
                uint[] expected = [.. target.Select(
                    (register, i) => i >= offset && i < offset + length ? Register.Union(register, source[i]) : register)];
                Register.Union(target.AsSpan(offset, length), source.AsSpan(offset, length));
                target.Should().Equal(expected);
            }
        }

        uint RandomRegister() => random.Next(5) == 0 ? 0 : Register.Of(random.Next(25, 100)) | (uint)random.Next(1 << 24);
    }

    [Fact]
    public void The_estimate_solves_the_likelihood_equation() => Gen.Select(SkewedHashes, Gen.Int[4, 8]).ForAll(input =>
    {
        (ulong[] hashes, int precision) = input;
        var sketch = new ExaLogLog(precision);
        foreach (ulong hash in hashes)
        {
            sketch.Add(hash);
            _ = sketch.Estimate();
        }

        double absent = 0;
        var present = new List<double>();
        foreach (uint register in sketch.Registers)
        {
            int largest = Register.Largest(register);
            for (int value = Math.Max(1, largest - 24); value <= 4 * (63 - precision); value++)
            {
                double chance = Math.Pow(2, -(Math.Min(((value - 1) / 4) + 1, 62 - precision) + 2));
                if (value == largest || (value < largest && ((register >> (24 - (largest - value))) & 1) == 1))
                {
                    present.Add(chance);
                }
                else
                {
                    absent += chance;
                }
            }
        }

        double log = Sketch.Linq.Statistics.Bisection.Edge(
            -30, 64 - precision, at => present.Sum(p => p / MathNet.Numerics.SpecialFunctions.Expm1(Math.Pow(2, at) * p)) > absent);
        double expected = Math.Pow(2, log + precision);
        sketch.Estimate().Should().BeApproximately(expected, expected * 1e-6).And.Be(Singly(hashes, precision).Estimate());
    });

    [Fact]
    public void A_tally_is_the_same_kept_or_counted_afresh() =>
        Gen.Select(SkewedHashes, Gen.Int[4, 10], Gen.Int[1, 512]).ForAll(input => RequireOneTally(input.Item1, input.Item2, input.Item3));

    [Theory]
    [InlineData(13, 2100)]
    [InlineData(13, 16_000)]
    [InlineData(13, 1_000_000)]
    [InlineData(9, 3_000_000)]
    public void A_tally_is_the_same_at_any_load(int precision, int count) =>
        RequireOneTally([.. Streams.Random(count).Select(hash => (ulong)hash)], precision, blockLength: 512);

    [Fact]
    public void Any_word_of_bits_gives_the_register_of_its_values() =>
        Gen.Select(Gen.UInt.Uniform, Gen.Int[0, 31], Gen.Bool).ForAll(input =>
        {
            uint bits = (input.Item3 ? uint.MaxValue : input.Item1) >> input.Item2;
            uint expected = Enumerable.Range(0, 32).Where(bit => ((bits >> bit) & 1) == 1)
                .Aggregate(0u, (register, bit) => Register.Union(register, Register.Of(9 + bit)));
            Register.OfBits(new(bits), new(9)).Should().Be(new Vector<uint>(expected));
        });

    private static void RequireOneTally(ulong[] hashes, int precision, int blockLength)
    {
        // A sketch that has been read keeps its tally from then on, a register at a time.
        var singly = new ExaLogLog(precision);
        _ = singly.Estimate();
        Array.ForEach(hashes, singly.Add);
        InBlocks(hashes, precision, blockLength).Estimate().Should().Be(singly.Estimate());
    }

    private static uint[] Model(ulong[] hashes, int precision)
    {
        ulong registers = 1UL << precision;
        ILookup<ulong, int> seen = hashes.ToLookup(h => (h >> 2) % registers, h =>
            (4 * BitOperations.LeadingZeroCount(h | ((4 * registers) - 1))) + (int)(h % 4) + 1);
        return
        [
            .. from index in Enumerable.Range(0, (int)registers)
               let values = seen[(ulong)index].ToHashSet()
               let largest = values.DefaultIfEmpty().Max()
               select ((uint)largest << 24) + (uint)Enumerable.Range(1, 24).Where(below => values.Contains(largest - below))
                   .Sum(below => 1 << (24 - below)),
        ];
    }

    private static ExaLogLog Singly(ulong[] hashes, int precision)
    {
        var sketch = new ExaLogLog(precision);
        Array.ForEach(hashes, sketch.Add);
        return sketch;
    }

    private static ExaLogLog InBlocks(ulong[] hashes, int precision, int blockLength)
    {
        var sketch = new ExaLogLog(precision);
        foreach (ulong[] block in hashes.Chunk(blockLength))
        {
            sketch.AddBlock(block);
        }

        sketch.Settle();
        return sketch;
    }
}
