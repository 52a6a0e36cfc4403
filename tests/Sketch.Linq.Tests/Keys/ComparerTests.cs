using System.Text.Json;
using MathNet.Numerics.Distributions;
using Sketch.Linq.Hashing;
using Sketch.Linq.Keys;

namespace Sketch.Linq.Tests.Keys;

public class ComparerTests
{
    private static readonly Id[] Sharded =
        [.. from shard in Enumerable.Range(0, 100) from n in Enumerable.Range(0, 100) select new Id(((long)shard << 32) | (uint)n)];

    [Fact]
    public void The_ordinal_comparers_give_the_encoders_that_can_be_stored()
    {
        string[] keys = ["a", "A", "b"];
        Stored(KeyEncoder.FromComparer<string>(StringComparer.Ordinal)).Should().Equal(Stored(null));
        Stored(KeyEncoder.FromComparer(EqualityComparer<string>.Default)).Should().Equal(Stored(null));
        Stored(KeyEncoder.FromComparer<string>(StringComparer.OrdinalIgnoreCase)).Should().Equal(Stored(KeyEncoder.OrdinalIgnoreCase));
        FluentActions.Invoking(() => Stored(KeyEncoder.FromComparer<string>(StringComparer.InvariantCulture)))
            .Should().Throw<NotSupportedException>();

        byte[] Stored(KeyEncoder<string>? encoder) => keys.ToDistinctSketch(options: new() { Keys = encoder }).ToBytes();
    }

    [Fact]
    public void Weak_codes_are_refused_by_name_in_every_sketch()
    {
        Action[] calls =
        [
            () => Sharded.EstimateDistinct(options: new() { Keys = Ids() }),
            () => Sharded.AsParallel().EstimateDistinct(options: new() { Keys = Ids() }),
            () => Sharded.EstimateF2(options: new() { Keys = Ids() }),
            () => Sharded.ToSetSketch(options: new() { Keys = Ids() }),
        ];
        calls.Should().AllSatisfy(call => call.Should().Throw<InvalidOperationException>().WithMessage("Id.GetHashCode() gives unequal*"));

        static KeyEncoder<Id> Ids() => KeyEncoder.FromComparer(EqualityComparer<Id>.Default);
    }

    [Theory]
    [InlineData(2, 1, int.MaxValue)]
    [InlineData(1_000, 995, int.MaxValue)]
    [InlineData(200_000, 190_000, int.MaxValue)]
    [InlineData(200_000, int.MaxValue, 190_000)]
    public void Weak_codes_are_caught_however_late_they_collide(int keys, int wrapAt, int stickAt) =>
        FluentActions.Invoking(() => Count(Enumerable.Range(0, keys), key => Math.Min(key % wrapAt, stickAt)))
            .Should().Throw<InvalidOperationException>().WithMessage("*.GetHashCode(Int32) gives unequal*");

    [Fact]
    public void Sound_codes_may_collide_by_chance()
    {
        int[] keys = [.. Enumerable.Range(0, 2_000_000)];
        keys.Select(Code).CountBy(code => code).Count(code => code.Value > 1).Should().BeGreaterThan(300);
        Count(keys, Code).Holds(keys.Length).Should().BeTrue();

        static int Code(int key) => (int)SplitMix.Hash((ulong)key, 1);
    }

    [Fact]
    public void One_unlucky_pair_is_not_evidence_however_often_it_comes() =>
        Count(Enumerable.Range(0, 50_000).Select(i => i % 501), key => key % 500).Value.Should().Be(500);

    [Fact]
    public void What_random_codes_give_is_accepted_at_every_scale()
    {
        foreach ((int codes, int level) in from c in new[] { 512, 1024 } from l in Enumerable.Range(0, 22) select (c, l))
        {
            double filled = Math.ScaleB(codes, level - 32);
            double mean = codes * ((-Math.Log(1 - filled) / filled) - 1);
            int refused = Enumerable.Range(1, 2000).First(collisions => Collisions.AreTooMany(collisions, codes, level));
            (1 - Poisson.CDF(mean, refused - 1)).Should().BeLessThan(1e-9);
        }
    }

    [Fact]
    public void An_encoder_that_refused_some_keys_still_takes_others()
    {
        KeyEncoder<Id> ids = KeyEncoder.FromComparer(EqualityComparer<Id>.Default);
        Sharded.Invoking(keys => keys.EstimateDistinct(options: new() { Keys = ids })).Should().Throw<InvalidOperationException>();
        Sharded[^100..].EstimateDistinct(options: new() { Keys = ids }).Should().Be(Estimate.Exact(100));
    }

    [Fact]
    public void A_caller_that_compares_keys_itself_gets_the_same_hashes_unchecked()
    {
        KeyEncoder<Id> ids = KeyEncoder.FromComparer(EqualityComparer<Id>.Default).AllowingCollisions;
        ids.Comparer.Should().BeSameAs(EqualityComparer<Id>.Default);
        Sharded.Select(new KeyHasher<Id>(ids, 7).Hash).Should().Equal(Sharded.Select(id => new KeyHash(7).OfWord((ulong)id.GetHashCode())));
    }

    [Fact]
    public void Reused_buffers_are_not_collisions()
    {
        int[][] pool = [[0], [0], [0]];
        var byContent = EqualityComparer<int[]>.Create((a, b) => a![0] == b![0], buffer => buffer[0]);
        Enumerable.Range(0, 1000).Select(Fill).EstimateDistinct(options: new() { Keys = KeyEncoder.FromComparer(byContent) })
            .Should().Be(Estimate.Exact(100));

        int[] Fill(int i)
        {
            pool[i % 3][0] = i % 100;
            return pool[i % 3];
        }
    }

    [Fact]
    public void Disposed_keys_and_an_Equals_that_is_a_stub_do_no_harm()
    {
        var byNumber = EqualityComparer<JsonElement>.Create((a, b) => a.GetInt32() == b.GetInt32(), element => element.GetInt32());
        Parse().EstimateDistinct(options: new() { Keys = KeyEncoder.FromComparer(byNumber) }).Should().Be(Estimate.Exact(10));
        Count([1, 1, 2, 2], key => key, (_, _) => throw new NotImplementedException()).Should().Be(Estimate.Exact(2));
        Count([1, 1, 2, 2], key => key, (_, _) => false).Should().Be(Estimate.Exact(2));

        static IEnumerable<JsonElement> Parse()
        {
            for (int i = 0; i < 100; i++)
            {
                using var document = JsonDocument.Parse($"{i % 10}");
                yield return document.RootElement;
            }
        }
    }

    private static Estimate Count(IEnumerable<int> keys, Func<int, int> code, Func<int, int, bool>? equals = null) =>
        keys.EstimateDistinct(
            options: new() { Keys = KeyEncoder.FromComparer(EqualityComparer<int>.Create(equals ?? ((a, b) => a == b), code)) });

    private readonly record struct Id(long Value)
    {
        public override int GetHashCode() => Value.GetHashCode();
    }
}
