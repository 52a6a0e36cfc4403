using System.Collections.Immutable;
using System.IO.Hashing;
using CsCheck;

namespace Sketch.Linq.Tests.Keys;

public class SequenceTests
{
    [Fact]
    public void Empty_items_and_empty_sequences_stay_apart()
    {
        string?[]?[] keys = [null, [], [], [null], [""], ["", ""], ["a", "b"], ["b", "a"], ["ab"], ["a", "b"]];
        keys.EstimateDistinct(options: new() { Keys = KeyEncoder.Sequence<string?>() }).Should().Be(Estimate.Exact(8));
    }

    [Fact]
    public void Random_sequences_count_by_content() =>
        Gen.Int[0, 2].Nullable().List[0, 4].Array[0, 200].ForAll(keys =>
            keys.EstimateDistinct(options: new() { Keys = KeyEncoder.Sequence<int?>() })
                .Should().Be(Estimate.Exact(keys.DistinctBy(key => string.Concat(key.Select(item => $"{item};"))).Count())));

    // Stored sketches hold this hash and this name.
    [Fact]
    public void Every_kind_of_collection_has_the_one_hash()
    {
        SequenceEncoder<string> texts = KeyEncoder.Sequence<string>();
        new[]
        {
            Hashes.Of<string[]>(["a"], 7, texts), Hashes.Of<List<string>>(["a"], 7, texts), Hashes.Of<IList<string>>(["a"], 7, texts),
            Hashes.Of<IReadOnlyList<string>>(["a"], 7, texts), Hashes.Of<ImmutableArray<string>>(["a"], 7, texts),
            Hashes.Of<IEnumerable<string>>(["a"], 7, texts), Hashes.Of(new Queue<string>(["a"]), 7, texts.For<Queue<string>>()),
        }.Should().AllBeEquivalentTo(XxHash3.HashToUInt64([5, 4, 1, 0, 0, 0, (byte)'a', 6], seed: 7));
        Hashes.Of<ImmutableArray<string>>(default, 7, texts).Should().Be(Hashes.Of<string?>(null));
        texts.Name.Should().Be("[bytes]");
    }

    [Fact]
    public void A_sketch_of_arrays_loads_as_one_of_lists()
    {
        byte[] stored = new[] { new[] { 1, 2 } }.ToDistinctSketch(options: new() { Keys = KeyEncoder.Sequence<int>() }).ToBytes();
        var lists = DistinctSketch<List<long>>.FromBytes(stored, new() { Keys = KeyEncoder.Sequence<long>() });
        lists.AddRange([[1, 2], [2, 1]]);
        lists.Estimate.Should().Be(Estimate.Exact(2));
    }

    [Fact]
    public void A_refusal_names_the_encoder_to_use()
    {
        Refuses(() => Array.Empty<string[]>().EstimateDistinct(), "String[] can't be a key*use KeyEncoder.Sequence<String>().");
        Refuses(() => Array.Empty<(int, List<int>)>().EstimateDistinct(), "*Item2*use KeyEncoder.Sequence<Int32>() in your encoder.");
        Refuses(KeyEncoder.Sequence<int[]>, "The items of a sequence*Int32[] is not*");

        static void Refuses<T>(Func<T> call, string message) => call.Should().Throw<NotSupportedException>().WithMessage(message);
    }

    [Fact]
    public void Two_sequences_in_one_key_do_not_run_together()
    {
        (string[], string[])[] keys = [([], []), ([""], []), ([], [""]), (["", ""], []), ([""], [""])];
        keys.EstimateDistinct(options: new() { Keys = new TwoSequences() }).Should().Be(Estimate.Exact(5));
    }

    [Fact]
    public void A_loop_needs_its_count_first_as_the_hash_of_no_parts_is_frozen()
    {
        Hashes.Of([], 7, new Loop(counted: false)).Should().Be(Hashes.Of(""));
        string[][] keys = [[], [""], ["", ""], ["\u0004\0\0\0\0\u0004\0\0\0\0"]];
        keys.EstimateDistinct(options: new() { Keys = new Loop(counted: true) }).Should().Be(Estimate.Exact(4));
    }

    private sealed class TwoSequences() : KeyEncoder<(string[], string[])>("two")
    {
        private static readonly SequenceEncoder<string> Texts = KeyEncoder.Sequence<string>();

        public override void Encode((string[], string[]) key, ref KeyWriter writer)
        {
            Texts.Encode(key.Item1, ref writer);
            Texts.Encode(key.Item2, ref writer);
        }
    }

    private sealed class Loop(bool counted) : KeyEncoder<string[]>("loop")
    {
        public override void Encode(string[] key, ref KeyWriter writer)
        {
            if (counted)
            {
                writer.Write(key.Length);
            }

            foreach (string item in key)
            {
                writer.Write(item);
            }
        }
    }
}
