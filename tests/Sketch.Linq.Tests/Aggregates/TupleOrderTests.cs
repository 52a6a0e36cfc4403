namespace Sketch.Linq.Tests.Aggregates;

public class TupleOrderTests
{
    private static readonly MeasureBuilder<int> Builder = new();

    [Fact]
    public void A_member_that_can_have_no_order_is_refused_by_name_at_the_call()
    {
        Refused(i => (i, new Visit(i)), "Item2", "Visit");
        Refused(i => (i, new Version?[i]), "Item2", "Version[]");
        Refused(i => (i, (i, (KeyValuePair<int, int>?)null)), "Item2.Item2", "KeyValuePair");
        Refused(i => (i, ((int, Visit)?)null), "Item2.Item2", "Visit");
        Refused(i => (i, 2, 3, 4, 5, 6, 7, 8, new Visit(i)), "Item9", "Visit");
        Refused(i => (i, Tuple.Create(new Visit(i))), "Item2.Item1", "Visit");
        Refused(i => (i, Tuple.Create(new Rank(i))), "Item2.Item1", "Rank");

        static void Refused<T>(Func<int, T> selector, string member, string type)
            where T : struct => new Action[] { () => Builder.Min(selector), () => Builder.Max(selector) }.Should().AllSatisfy(
                call => call.Should().Throw<NotSupportedException>().WithMessage($"*member {member} of*IComparable on {type}*"));
    }

    [Fact]
    public void A_member_whose_values_may_have_an_order_breaks_ties()
    {
        Greatest(i => (object)i).Should().Be(3);
        Greatest(i => (IConvertible)i).Should().Be(3);
        Greatest(i => (ValueType)i).Should().Be(3);
        Greatest(i => (DayOfWeek?)i).Should().Be(DayOfWeek.Wednesday);
        Greatest(i => Tuple.Create("a", (i, new Rank(i)))).Item2.i.Should().Be(3);
        Greatest(i => new Rank(i)).Value.Should().Be(3);
        Greatest(i => new HighRank(i)).Value.Should().Be(3);
        Greatest<Shape>(i => new Square(i)).Should().Be(new Square(3));

        static T Greatest<T>(Func<int, T> member) => Enumerable.Range(1, 3).Measure(w => w.Max(i => (0, member(i))))!.Value.Item2;
    }

    private record Visit(int Id);

    private sealed record LongVisit(int Id) : Visit(Id);

    private record Rank(int Value) : IComparable<Rank>
    {
        public int CompareTo(Rank? other) => Value.CompareTo(other!.Value);
    }

    private sealed record HighRank(int Value) : Rank(Value);

    private record Shape;

    private sealed record Square(int Side) : Shape, IComparable
    {
        public int CompareTo(object? obj) => Side.CompareTo(((Square)obj!).Side);
    }
}
