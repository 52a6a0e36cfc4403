using System.Reactive.Linq;
using Sketch.Linq.Interop;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Interop;

/// <summary>What the three HyperLogLogs share.</summary>
public class HllTests
{
    private static readonly long[] Keys = Streams.Random(5_000, seed: 1);

    [Theory]
    [InlineData(4, 10, 3_000)]
    [InlineData(4, 1_000, 3_000)]
    [InlineData(6, 9, 3_000)]
    [InlineData(6, 200, 3_000)]
    [InlineData(12, 384, 1_000)]
    [InlineData(12, 385, 1_000)]
    [InlineData(12, 12_000, 500)]
    [InlineData(21, 100_000, 20)]
    public void DataSketches_estimates_are_unbiased_and_their_bounds_hold(int lgK, int count, int trials)
    {
        Estimate[] estimates = ShouldHold(count, trials, keys => keys.ToDataSketchesHll(lgK).Estimate);
        double error = 1.04 / Math.Sqrt(1 << lgK);
        estimates.Average(e => e.Value / count).Should().BeApproximately(1, Trials.Sigmas * error / Math.Sqrt(trials));
        estimates.Average(e => (e.UpperBound - e.LowerBound) / count).Should().BeLessThan(7 * error);
    }

    [Theory]
    [InlineData(11, 5, 20)]
    [InlineData(11, 5, 5_200)]
    [InlineData(8, 1, 100)]
    [InlineData(8, 1, 900)]
    [InlineData(8, 2, 700)]
    [InlineData(8, 2, 4_000)]
    [InlineData(4, 3, 700)]
    [InlineData(4, 3, 3_000)]
    public void PostgreSQL_bounds_hold_also_where_narrow_registers_fill_up(int log2m, int width, int count) =>
        ShouldHold(
            count, 1_000, keys => keys.ToPostgresHll(new() { Log2m = log2m, RegisterWidth = width, ExplicitThreshold = 0 }).Estimate);

    [Fact]
    public void Full_registers_have_a_finite_value_and_no_upper_bound()
    {
        Estimate estimate = Keys.ToPostgresHll(new() { Log2m = 4, RegisterWidth = 2 }).Estimate;
        estimate.Value.Should().BeInRange(estimate.LowerBound, Keys.Length);
        estimate.UpperBound.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void A_range_has_every_key_in_the_sketch_while_its_source_runs_and_after_it_throws()
    {
        Check(new RedisHyperLogLog(), (sketch, keys) => sketch.AddRange(keys));
        Check(new DataSketchesHll(), (sketch, keys) => sketch.AddRange(keys));
        Check(new PostgresHll(), (sketch, keys) => sketch.AddRange(keys));

        static void Check<TSketch>(TSketch sketch, Action<TSketch, IEnumerable<long>> addRange)
            where TSketch : class, IMergeableSketch<TSketch>
        {
            (TSketch expected, TSketch merged) = (sketch.Clone(), sketch.Clone());
            Assert.Throws<IOException>(() => addRange(sketch, Source()));
            sketch.ToBytes().Should().Equal(expected.ToBytes());

            IEnumerable<long> Source()
            {
                foreach (long[] chunk in Keys[..703].Chunk(100))
                {
                    merged.Merge(sketch);
                    (sketch.Estimate, merged.Estimate).Should().Be((expected.Estimate, expected.Estimate));
                    sketch.ToBytes().Should().Equal(expected.ToBytes());
                    addRange(expected, chunk);
                    foreach (long key in chunk)
                    {
                        yield return key;
                    }
                }

                throw new IOException();
            }
        }
    }

    [Fact]
    public async Task Every_source_gives_the_sketch_of_single_adds()
    {
        PostgresHllOptions options = new() { Log2m = 9, Seed = 3 };
        (var apache, var postgres) = (new DataSketchesHll(9), new PostgresHll(options));
        Array.ForEach(Keys, apache.Add);
        Array.ForEach(Keys, postgres.Add);
        DataSketchesHll[] apaches =
        [
            Keys.Lazy().ToDataSketchesHll(9), new ReadOnlySpan<long>(Keys).ToDataSketchesHll(9), Keys.AsParallel().ToDataSketchesHll(9),
            await Keys.ToAsyncEnumerable().ToDataSketchesHllAsync(9), await Keys.ToObservable().ToDataSketchesHll(9),
        ];
        PostgresHll[] postgreses =
        [
            Keys.Lazy().ToPostgresHll(options),
            new ReadOnlySpan<long>(Keys).ToPostgresHll(options),
            Keys.AsParallel().ToPostgresHll(options),
            await Keys.ToAsyncEnumerable().ToPostgresHllAsync(options), await Keys.ToObservable().ToPostgresHll(options),
        ];
        apaches.Should().OnlyContain(sketch => sketch.ToBytes().SequenceEqual(apache.ToBytes()));
        postgreses.Should().OnlyContain(sketch => sketch.ToBytes().SequenceEqual(postgres.ToBytes()) && sketch.Options == options);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(2_500)]
    public void Sliding_windows_resume_from_a_checkpoint_and_equal_a_pass_over_their_keys(int stopAt)
    {
        // Only the middle has many distinct keys, so windows move to registers and back.
        long?[] keys = [.. Keys.Select((key, i) => i % 9 == 0 ? null : (long?)(i is > 1_000 and < 3_000 ? key : key % 20))];
        var measure = (MeasureBuilder<long?> w) => w.ToRedisHyperLogLog().Zip(w.ToDataSketchesHll(), w.ToPostgresHll(new() { Seed = 3 }))
            .Select(all => Convert.ToHexString([.. all.Item1.ToBytes(), .. all.Item2.ToBytes(), .. all.Item3.ToBytes()]));

        byte[]? saved = null;
        _ = keys[..stopAt].Rolling(1_000, 250).Checkpoint(null, c => saved = c.Bytes, every: 10_000).Measure(measure).ToList();
        var windows = keys[stopAt..].Rolling(1_000, 250).Checkpoint(saved, _ => { }, every: 10_000).Measure(measure).ToList();
        windows.Should().HaveCountGreaterThan(5).And.AllSatisfy(window =>
            window.Value.Should().Be(keys[(int)window.Start..(int)window.End].Measure(measure)));
    }

    [Fact]
    public void The_state_of_another_size_seed_or_integer_width_is_refused()
    {
        var w = new MeasureBuilder<int>();
        Refuses(w.ToDataSketchesHll(), w.ToDataSketchesHll(10));
        Refuses(w.ToPostgresHll(), w.ToPostgresHll(new() { Sparse = false }));
        Refuses(w.ToPostgresHll(), w.ToPostgresHll(new() { Seed = 1 }));
        Refuses(w.ToPostgresHll(), w.ToPostgresHll(key => (long)key));

        static void Refuses<TSketch>(Measure<int, TSketch> ours, Measure<int, TSketch> other)
        {
            ours.ToLive().Merge(ours.ToLive().ToBytes());
            Assert.Throws<InvalidDataException>(() => ours.ToLive().Merge(other.ToLive().ToBytes()));
        }
    }

    [Fact, Trait(Traits.Category, Traits.Kernel)]
    public void Registers_of_any_two_sizes_fold_as_a_plain_loop_does()
    {
        var random = new Random(1);
        foreach ((int ours, int theirs) in from a in Enumerable.Range(4, 6) from b in Enumerable.Range(4, 6) select (a, b))
        {
            (byte[] a, byte[] b, byte[] expected) = (Draw(ours), Draw(theirs), new byte[1 << Math.Min(ours, theirs)]);
            foreach ((int i, byte value) in a.Index().Concat(b.Index()))
            {
                expected[i % expected.Length] = Math.Max(expected[i % expected.Length], value);
            }

            var sketch = new Hll(DataSketchesFormat.For(ours), a);
            sketch.Merge(new(DataSketchesFormat.For(theirs), b));
            sketch.Registers.ToArray().Should().Equal(expected);
        }

        byte[] Draw(int lgK) => [.. Enumerable.Range(0, 1 << lgK).Select(_ => (byte)random.Next(64))];
    }

    // These hashes have no seed, so each trial has keys of its own.
    private static Estimate[] ShouldHold(int count, int trials, Func<long[], Estimate> estimate)
    {
        Estimate[] estimates = Trials.Run(trials, seed => estimate(Streams.Sequential(count, first: (long)(seed >> 1))));
        estimates.Count(e => !e.Holds(count)).Should().BeLessThanOrEqualTo(Trials.MostMisses(trials, 0.01));
        return estimates;
    }
}
