using System.Runtime.CompilerServices;
using System.Text;

namespace Sketch.Linq.Tests.Keys;

public class KeyEncoderTests
{
    [Fact]
    public void Case_can_be_ignored()
    {
        new[] { "a", "A", "b" }.EstimateDistinct(options: new() { Keys = KeyEncoder.OrdinalIgnoreCase }).Should().Be(Estimate.Exact(2));
        new[] { null, "", new string('é', 300), new string('É', 300) }.EstimateDistinct(
            options: new() { Keys = KeyEncoder.OrdinalIgnoreCase })
            .Should().Be(Estimate.Exact(3));
    }

    [Fact]
    public void Ignoring_case_groups_every_character_as_the_comparer_does()
    {
        var hasher = SketchOptions<string>.HasherOf(new() { Keys = KeyEncoder.OrdinalIgnoreCase });
        string[] letters = [.. Enumerable.Range(0, 0x20000).Select(c => Rune.IsValid(c) ? char.ConvertFromUtf32(c) : $"{(char)c}")];
        IGrouping<string, string>[] groups = [.. letters.GroupBy(letter => letter, StringComparer.OrdinalIgnoreCase)];

        groups.Where(group => group.Select(hasher.Hash).Distinct().Count() > 1).Select(group => char.ConvertToUtf32(group.Key, 0))
            .Should().BeEmpty();
        letters.Select(hasher.Hash).Distinct().Count().Should().Be(groups.Length);
    }

    [Fact]
    public void A_comparer_can_supply_the_hashes() =>
        new[] { new Version(1, 0), new Version(1, 0), new Version(2, 0), null }
            .EstimateDistinct(options: new() { Keys = KeyEncoder.FromComparer(EqualityComparer<Version?>.Default) })
            .Should().Be(Estimate.Exact(3));

    [Fact]
    public void Prehashed_keys_may_be_zero_or_alike() =>
        new ulong[] { 0, 0, 1, ulong.MaxValue, 1 }.EstimateF2(options: new() { Keys = KeyEncoder.Prehashed })
            .Should().Be(Estimate.Exact(9));

    [Fact]
    public void An_encoder_of_ones_own_decides_equality()
    {
        new[] { new Version(1, 0), new Version(1, 5), new Version(2, 0) }.EstimateDistinct(options: new() { Keys = new MajorVersions() })
            .Should().Be(Estimate.Exact(2));
        Hashes.Of(new Version(3, 1), 7, new MajorVersions()).Should().Be(Hashes.Of(3), "a key of one part hashes as that part");
    }

    [Fact]
    public void An_encoder_needs_a_name() =>
        FluentActions.Invoking(() => new MajorVersions(" ")).Should().Throw<ArgumentException>().WithParameterName("name");

    [Fact]
    public void Other_types_are_refused_at_the_call_with_the_fixes()
    {
        Refusal<StringBuilder>().Should().StartWith("StringBuilder can't be a key")
            .And.ContainAll("key selector", "KeyEncoder<T>", "KeyEncoder.FromComparer");
        Refusal<int[]>().Should().StartWith("Int32[] can't");
        Refusal<ITuple>().Should().StartWith("ITuple can't");
        Refusal<Order>().Should().ContainAll("Order.Lines", "List<Int32>");
        Refusal<(int, Order)>().Should().Contain(".Item2.Lines");
        Refusal<OwnEquality>().Should().Contain("its own equality");
        Refusal<DerivedFromOwnEquality>().Should().Contain("its own equality");
        Refusal<CancellationToken>().Should().Contain("its own equality");
        Refusal<Inline>().Should().Contain("inline buffer");
        Refusal<Fixed>().Should().Contain("inline buffer");
        Refusal<Growing<int>>().Should().Contain("nested more than");

        static string Refusal<T>() =>
            FluentActions.Invoking(() => Array.Empty<T>().Running().EstimateDistinct())
                .Should().Throw<NotSupportedException>().Which.Message;
    }

    [Fact]
    public void A_derived_record_that_cannot_be_a_key_is_refused_when_met() =>
        new Animal[] { new Flock("a", []) }.Invoking(keys => keys.EstimateDistinct())
            .Should().Throw<NotSupportedException>().WithMessage("*Flock.Members*");

    [Fact]
    public void A_circular_record_throws_and_does_not_end_the_process()
    {
        var ring = new Ring();
        ring.Next = ring;
        new[] { ring }.Invoking(keys => keys.EstimateDistinct()).Should().Throw<NotSupportedException>().WithMessage("*500 deep*circular*");
    }

    private sealed class MajorVersions(string name = "major") : KeyEncoder<Version>(name)
    {
        public override void Encode(Version key, ref KeyWriter writer) => writer.Write(key.Major);
    }

    private sealed record Order(int Id, List<int> Lines);

    private sealed record Flock(string Name, List<Animal> Members) : Animal(Name);

    private sealed record Growing<T>(Growing<(T, int)>? Next);

    private sealed record Ring
    {
        public Ring? Next { get; set; }
    }

    private record OwnEquality(string Name)
    {
        public virtual bool Equals(OwnEquality? other) => other is not null;

        public override int GetHashCode() => 0;
    }

    private sealed record DerivedFromOwnEquality() : OwnEquality("");

    [InlineArray(4)]
    private struct Inline
    {
        private int _first;
    }

#pragma warning disable CS0649 // Only its type is looked at.
    private unsafe struct Fixed
    {
        public fixed int Values[4];
    }
#pragma warning restore CS0649
}
