using CsCheck;
using Sketch.Linq.Hashing;
using Sketch.Linq.Interop;
using Sketch.Linq.Sketches;
using Sketch.Linq.Sketches.Set;
using Sketch.Linq.Vectors;

namespace Sketch.Linq.Tests.Sketches;

[Trait(Traits.Category, Traits.Kernel)]
public class LeastValuesTests
{
    [Fact]
    public void Any_mix_of_offers_reads_and_merges_keeps_the_least_distinct_values() =>
        Gen.Select(Gen.OneOf(Gen.Int[1, 40], Gen.Int[1, 2_500]), Gen.Int[0, 62], Gen.Bool, Gen.Int).ForAll(sample =>
        {
            (int kept, int shift, bool isCrowded, int seed) = sample;
            (var random, var least, var all) = (new Random(seed), new LeastValues(kept, ulong.MaxValue, []), new SortedSet<ulong>());
            for (int round = 0; round < 40; round++)
            {
                // Values of very different sizes crowd the sort's first bucket.
                ulong[] values = [.. Enumerable.Range(0, random.Next(random.Next(HashBlock.Length + 2)))
                    .Select(_ => (ulong)random.NextInt64() >> (isCrowded ? random.Next(64) : shift))];
                all.UnionWith(values);
                LeastValues target = random.Next(8) == 0 ? new(kept + random.Next(2), ulong.MaxValue, []) : least;
                int singles = random.Next(values.Length + 1);
                Array.ForEach(values[..singles], target.Offer);
                target.Offer(values.AsSpan(singles));
                if (target != least)
                {
                    least.Merge(target);
                }

                if (random.Next(3) > 0)
                {
                    Assert.Equal(all.Skip(kept).Append(ulong.MaxValue).First(), least.Cut);
                    Assert.Equal((Math.Min(kept, all.Count), all.Take(kept).LastOrDefault()), (least.Count, least.Largest));
                }
            }

            Assert.Equal(all.Take(kept), least.Values.ToArray());
        });

    [Fact]
    public void Every_vector_width_gives_the_scalar_Theta_entries()
    {
        ulong[] words = [0, 8, ulong.MaxValue, .. Streams.Random(37, seed: 1).Select(key => (ulong)key)];
        Check<Lanes64>();
        Check<Lanes128>();
        Check<Lanes256>();
        Check<Lanes512>();

        void Check<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            foreach (ulong limit in (ulong[])[ulong.MaxValue, 1UL << 61])
            {
                for (int length = 0; length <= words.Length; length++)
                {
                    ulong[] entries = new ulong[length];
                    int count = LaneLoop.Map<ThetaEntry, TLanes>(words.AsSpan(0, length), entries, 9001, 0, limit);
                    Assert.Equal(
                        words[..length].Select(word => Murmur3.Hash(BitConverter.GetBytes(word), 9001) >> 1).Where(entry => entry <= limit),
                        entries[..count]);
                }
            }
        }
    }

    [Fact]
    public void An_array_gives_the_set_sketch_of_single_adds()
    {
        long[] keys = Streams.Random(5_000, seed: 2);
        Check(keys);
        Check([.. keys.Select(key => ~(ulong)key)]);
        Check([.. keys.Select(key => (int)key)]);
        Check([.. keys.Select(key => key / 3.0), -0.0, double.NaN]);
        Check([.. keys.Select(key => $"{key}")]);

        static void Check<T>(T[] keys)
        {
            var single = new SetSketch<T>(0.2);
            Array.ForEach(keys, single.Add);
            keys.ToSetSketch(0.2).ToBytes().Should().Equal(single.ToBytes());
        }
    }

    [Fact]
    public void A_cleared_sample_is_a_new_one()
    {
        ThetaSample sample = SetPlan.Default.Create();
        sample.Merge(new(SetPlan.For(new(0.5, 0.5)), theta: 9, [1, 2], Estimate.Exact(5)));
        sample.Read().UpperBound.Should().Be(5);
        sample.Clear();
        (sample.Plan, sample.Ceiling, sample.Read()).Should().Be((SetPlan.Default, null, Estimate.Exact(0)));

        sample.Add(7);
        sample.Clear();
        sample.IsEmpty.Should().BeTrue();
    }

    [Fact]
    public void Many_threads_may_copy_store_and_combine_one_sketch()
    {
        byte[] expected = Streams.Sequential(3_000).ToSetSketch(0.1).ToBytes();
        for (int round = 0; round < 20; round++)
        {
            var shared = new SetSketch<long>(0.1);
            Array.ForEach(Streams.Sequential(3_000), shared.Add);
            Func<SetSketch<long>>[] uses =
                [() => shared, shared.Clone, () => new SetSketch<long>(0.1).Union(shared), () => shared.Intersect(shared)];
            Parallel.ForEach(uses, use => Assert.Equal(expected, use().ToBytes()));
        }
    }
}
