using FSharpKeys;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;
using Sketch.Linq.Keys;

namespace Sketch.Linq.Tests.Keys;

public class FSharpKeyTests
{
    [Fact]
    public void Records_and_structs_go_by_their_fields()
    {
        LikeDistinct(3, "(integer,bytes)", Samples.Visits);
        LikeDistinct(3, "(integer,float)", Samples.Points);
        LikeDistinct(2, "(integer,integer)", Samples.Cells);
        LikeDistinct(2, "(integer,[integer])", Samples.Anonymous);
        LikeDistinct(4, "([integer],[bytes],union(bytes))", Samples.Orders);
    }

    [Fact]
    public void Unions_go_by_their_case_and_its_fields()
    {
        LikeDistinct(2, "union(integer)", Samples.UserIds);
        LikeDistinct(3, "union()", Samples.Colors);
        LikeDistinct(4, "union(integer,integer)", Samples.Shapes);
        LikeDistinct(6, "union(integer,integer,bytes,integer)", Samples.Figures);
        LikeDistinct(4, "union(integer,integer)", Samples.Readings);
        LikeDistinct(3, "union(integer,integer)", Samples.Slots);
        LikeDistinct(3, "union(^0,bytes,^0)", Samples.Trees);
        LikeDistinct(2, "union(integer,integer)", Samples.Secrets);
    }

    [Fact]
    public void The_core_library_s_types_go_by_their_structure()
    {
        LikeDistinct(4, "union(union(bytes))", Samples.Options);
        LikeDistinct(3, "union(integer)", Samples.ValueOptions);
        LikeDistinct(2, "union(integer,integer)", Samples.Results);
        LikeDistinct(2, "union(integer,integer)", Samples.Choices);
        LikeDistinct(5, "[[integer]]", Samples.Lists);
        LikeDistinct(2, "[integer]", Samples.Sets);
        LikeDistinct(2, "[(integer,bytes)]", Samples.Maps);
    }

    // Stored sketches hold these hashes. Those of tuples and sequences are pinned elsewhere.
    [Fact]
    public void They_keep_their_hashes_however_the_compiler_lays_them_out()
    {
        Hashes.Of(new Visit(7, "ab")).Should().Be(Hashes.Of((7, "ab")));
        new[] { Hashes.Of(Shape.NewCircle(5)), Hashes.Of((Shape.Circle)Shape.NewCircle(5)), Hashes.Of(Figure.NewDisc(5)),
            Hashes.Of(FSharpOption<int>.Some(5)), Hashes.Of(FSharpValueOption<int>.Some(5)) }
            .Should().AllBeEquivalentTo(Hashes.Of((1, 5)));
        new[] { Hashes.Of(Shape.Dot), Hashes.Of(Figure.Spot), Hashes.Of(Color.Red) }.Should().AllBeEquivalentTo(Hashes.Of(Tuple.Create(0)));
        Hashes.Of(FSharpOption<int>.None).Should().Be(Hashes.Of((string?)null));
        Hashes.Of(ListModule.OfArray([1, 2])).Should().Be(Hashes.Of<int[]>([1, 2], 7, KeyEncoder.Sequence<int>()));
    }

    [Fact]
    public void Other_kinds_of_equality_are_refused_at_the_call()
    {
        new[] { Refusal<Loose>(), Refusal<Handle>(), Refusal<Token>() }
            .Should().AllSatisfy(message => message.Should().Contain("F# type without structural equality"));
        Refusal<FSharpOption<Loose>>().Should().Contain("the type Loose");
        Refusal<Job>().Should().ContainAll("Job.item", "List<Int32>");
        Refusal<Failed>().Should().StartWith("Failed can't be a key");

        static string Refusal<T>() =>
            FluentActions.Invoking(() => Array.Empty<T>().EstimateDistinct()).Should().Throw<NotSupportedException>().Which.Message;
    }

    private static void LikeDistinct<T>(int expected, string name, T[] keys)
    {
        keys.Distinct().Count().Should().Be(expected);
        keys.EstimateDistinct().Should().Be(Estimate.Exact(expected));
        keys.EstimateDistinct(key => (object?)key).Should().Be(Estimate.Exact(expected));
        DefaultEncoder<T>.Get().Name.Should().Be(name);
    }
}
