using CsCheck;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Measures;
using Sketch.Linq.Tests.Storage;
using Xunit.Abstractions;
using static Sketch.Linq.Tests.Checkpoints.SlidingRecipes;

namespace Sketch.Linq.Tests.SlidingWindows;

public class StoredSliderTests(ITestOutputHelper output) : FuzzTest(output)
{
    private static readonly string[] InTwoStacks =
        ["aggregate", "extremes", "redis", "datasketches", "postgres", "approx-count", "morris-counter"];

    private static readonly RandomMeasure[] InSample =
    [
        Sampled("tied top keys", key => key.EstimateTopKeys(i => i.Id, 2, 0.4).Select(top => string.Join(',', top))),
        Sampled("morris", key => key.SelectMany(i => Enumerable.Repeat(i, 50), all => all.ApproxCount(0.9, 0.5, new() { Seed = 5 }))
            .Select(RandomMeasure.Text)),
    ];

    public static TheoryData<string> Names { get; } = [.. InAnyOrder.Keys.Concat(WithinBounds.Keys).Except(InTwoStacks)];

    // Hash tables are salted anew in each process, and hand a step's keys over in their own order. A shuffle stands in for that here.
    // No key comes twice in a step, because repeats decide when a step gets a sketch, which may rightly show in the bytes.
    [Theory]
    [InlineData("distinct")]
    [InlineData("fine distinct")]
    [InlineData("f2 that cancels")]
    [InlineData("net")]
    [InlineData("profile")]
    public void The_bytes_do_not_depend_on_the_order_of_the_keys_in_a_step(string name)
    {
        (RandomMeasure measure, int limit) = EdgeMeasures.All[name];
        Gen.Select(Gen.Int[2, 12], Gen.Int).ForAll(
            input =>
            {
                (int length, int seed) = input;
                var random = new Random(seed);
                var window = new DrivenWindow<Item, string>(measure.Build(new()), length);
                var shuffled = new DrivenWindow<Item, string>(measure.Build(new()), length);
                foreach ((long step, Item[] drawn) in new Traffic(length, limit).Draw(random, phases: 8))
                {
                    Item[] items = [.. drawn.DistinctBy(item => item.Key)];
                    window.Close(step, items);
                    random.Shuffle(items);
                    shuffled.Close(step, items);
                    Assert.Equal(window.ToBytes(), shuffled.ToBytes());
                }
            },
            cases: 12);
    }

    // This takes in the measures that have no final result to compare with, such as top keys within a sample of keys.
    [Fact]
    public void A_restart_changes_no_later_result() =>
        Gen.Select(Gen.OneOf(RandomMeasure.Any, Gen.OneOfConst(InSample)), Gen.Int[2, 9], Gen.Int).ForAll(
            input =>
            {
                (RandomMeasure measure, int length, int seed) = input;
                var random = new Random(seed);
                var unbroken = new DrivenWindow<Item, string>(measure.Build(new()), length);
                var restarted = new DrivenWindow<Item, string>(measure.Build(new()), length);
                foreach ((long step, Item[] items) in new Traffic(length, Limit: 32, Keys: 301).Draw(random, phases: 3))
                {
                    restarted.Restart();
                    unbroken.Close(step, items);
                    restarted.Close(step, items);
                    Assert.Equal(unbroken.Read(), restarted.Read());
                }
            },
            cases: 60);

    [Theory, MemberData(nameof(Names))]
    public void Mutated_windows_are_refused_or_run_and_write_states_that_load(string name)
    {
        if (InAnyOrder.TryGetValue(name, out Measure<Item, string>? measure))
        {
            Fuzz(name, measure);
        }
        else
        {
            Fuzz(name, WithinBounds[name].Select(_ => ""));
        }
    }

    // The description and the checksum stay valid, so that the mutations reach the state. The items after it are a step apart, so
    // that every stored step leaves the window.
    private void Fuzz(string name, Measure<Item, string> measure)
    {
        byte[][] states =
        [
            Saved(measure, Items[..AfterTurnOver]),
            Saved(measure, [.. Items[..AfterTurnOver].Where(item => item.Id % 100 == 0)]),
            Saved(measure, Items[AfterTurnOver..][..100], Released(name)),
        ];
        Item[] rest = [.. Items[AfterTurnOver..].Where(item => item.Id % 119 == 0)];
        byte[] header = states[0][..^(sizeof(uint) + StateReader.Open(states[0], out _).Bytes.Remaining)];
        byte[][] fields = [.. states.Select(state => state[header.Length..^sizeof(uint)])];
        Fuzz(
            fields,
            state =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                byte[]? again = null;
                try
                {
                    var results = Run(measure, rest, Forged.Sealed([.. header, .. WithValidSketches(state)]), bytes => again = bytes);
                    return () => Record.Exception(() => results.Take(20).Count() + Run(measure, [], again).Take(20).Count())
                        ?.Should().BeOfType<OverflowException>();
                }
                finally
                {
                    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
                }
            },
            head: fields[1].Length,
            usualCases: 400);
    }

    // Most steps are stored as whole sketches, with checksums of their own that would stop every mutation. Each follows its length.
    private static byte[] WithValidSketches(byte[] fields)
    {
        const int ShortestSketch = 32;
        byte[] bytes = [.. fields];
        for (int at = 2; at < bytes.Length; at++)
        {
            int length = bytes[at - 1] >= ShortestSketch ? bytes[at - 1] : (bytes[at - 1] << 7) | (bytes[at - 2] & 0x7F);
            if (bytes.AsSpan(at).StartsWith("SKL"u8) && length >= ShortestSketch && at + length <= bytes.Length)
            {
                Forged.Sealed(bytes.AsSpan(at, length - sizeof(uint))).CopyTo(bytes, at);
            }
        }

        return bytes;
    }

    private static RandomMeasure Sampled(string name, Func<MeasureBuilder<Item>, Measure<Item, string>> inner) =>
        RandomMeasure.Of(name, w => w.ToKeySample(i => i.Key / 8, inner, samples: 6), sample => string.Join(',', sample.Keys));

    private static byte[] Released(string name) => File.ReadAllBytes(PathOf(name, AfterTurnOver));
}
