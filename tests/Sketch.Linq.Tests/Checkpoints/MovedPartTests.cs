using System.Text.RegularExpressions;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>
/// Named parts that change their depth. A measure is written as text: "a t(b _) g{c}" zips a sum named a, a zip named t of a sum named
/// b and an unnamed one, and a PerKey named g. The sums of the stored measure hold 1, 2, 3 and so on, so a result shows where each went.
/// </summary>
public partial class MovedPartTests
{
    private static readonly MeasureBuilder<int> Of = new();

    [Theory]
    [InlineData("ids n", "ids totals(n sum)", "1 2 0")]
    [InlineData("ids totals(n sum)", "n ids", "2 1")]
    [InlineData("a(x y) b(z)", "a(x) b(z y)", "1 3 2")]
    [InlineData("a(x y)", "b(y) a(x)", "2 1")]
    [InlineData("a(x) b(y)", "b(y x)", "2 1")]
    [InlineData("a(g(x) y) b(z)", "a(y) b(z g(x))", "2 3 1")]
    [InlineData("paid(n) free(n)", "plans(free(n) paid(n))", "2 1")]
    [InlineData("pair(_ _) a", "a top(pair(_ _))", "3 1 2")]
    [InlineData("g{a b}", "g{t(b c) a}", "2 0 1")]
    [InlineData("g{a b} c", "t(c g{b})", "3 2")]
    [InlineData("_ n", "t(n)", "2")]
    [InlineData("t(_ _) n", "t(a b) u(n)", "1 2 3")]
    public void A_part_that_moved_keeps_its_state(string before, string after, string expected) => ShouldLoad(before, after, expected);

    [Theory]
    [InlineData("ids v1(n sum)", "ids v2(n sum)", "1 0 0")]
    [InlineData("ids v1(n)", "ids v2(inner(n) sum)", "1 0 0")]
    [InlineData("ids v1{n}", "ids v2{n}", "1 ")]
    [InlineData("eu(v1(n)) us(v1(n))", "eu(v2(n)) us(v1(n))", "0 2")]
    [InlineData("paid(n) free(n)", "paid(n) trial(n)", "1 0")]
    [InlineData("ids t(n)", "ids t(n2)", "1 0")]
    [InlineData("n", "paid(n) n", "0 1")]
    public void A_new_name_starts_all_the_parts_within_it_afresh(string before, string after, string expected) =>
        ShouldLoad(before, after, expected);

    [Theory]
    [InlineData("ids n", "ids g{n}", "\"g/n\"*stored as*\"n\"*PerKey*new name")]
    [InlineData("ids g{n m}", "ids g{m} n", "\"n\"*stored as*\"g/n\"*PerKey")]
    [InlineData("ids g{n}", "ids n", "\"n\"*stored as*\"g/n\"*PerKey")]
    [InlineData("g{a n} h{b}", "g{a} h{b n}", "\"h/n\"*stored as*\"g/n\"*PerKey")]
    [InlineData("ids n", "ids _{n}", "\"n\"*PerKey")]
    [InlineData("ids n", "ids a(n) b(n)", "whether*\"a/n\"*\"n\"*new name")]
    [InlineData("ids a(n) b(n)", "ids n", "whether*\"n\"*\"a/n\"")]
    [InlineData("paid(n) free(n)", "n free(n)", "whether*\"n\"*\"paid/n\"")]
    [InlineData("ids t(_ _)", "ids t(a b c)", "whether*\"t/a\"*\"t\"")]
    [InlineData("n totals", "totals(n sum)", "whether*\"totals/sum\"*\"totals\"")]
    [InlineData("n paid(n)", "paid(n) eu(paid(n))", "whether*\"paid/n\"")]
    public void A_part_that_is_in_doubt_or_cannot_be_carried_is_refused_by_name(string before, string after, string cause) =>
        Assert.All(Loaders(before, after), load => load.Should().Throw<InvalidDataException>().WithMessage($"*{cause}*"));

    [Fact]
    public void A_part_that_moved_into_a_key_sample_or_changed_as_it_moved_is_refused()
    {
        Measure<int, long> ids = Of.Count().Named("ids");
        Measure<int, long> n = Of.Count().Named("n");
        byte[] bytes = ids.Zip(n).NewSummary().ToBytes();
        Forged.ShouldRefuse(() => ids.Zip(Of.ToKeySample(i => i, _ => n).Named("some")).LoadSummary(bytes), "some/n*key sample");
        Forged.ShouldRefuse(() => Of.Sum(i => (long)i).Named("n").Named("t").Zip(ids).LoadSummary(bytes), "t/n*was stored as \"count\"");
    }

    [Fact]
    public void An_outline_that_is_nested_without_end_is_refused()
    {
        Outline deep = Enumerable.Range(0, 300).Aggregate(Outline.Of("count"), (inner, _) => Outline.Of("each", inner));
        var writer = new ByteWriter();
        deep.Write(writer);
        Assert.Throws<InvalidDataException>(() => PartNode.Read(writer.Written)).Message.Should().Contain("too deeply");
    }

    private static void ShouldLoad(string before, string after, string expected)
    {
        Func<string>[] loaders = Loaders(before, after);
        loaders[..2].Select(load => load()).Should().AllBe(expected);
        if (expected.Split(' ').Any(value => value is "0" or ""))
        {
            loaders[2].Should().Throw<InvalidDataException>().WithMessage("*is not in them*");
        }
        else
        {
            loaders[2]().Should().Be(expected);
        }
    }

    // A checkpoint, a live object and a summary, which each store one item and load it into the changed measure.
    private static Func<string>[] Loaders(string before, string after)
    {
        Measure<int, string> old = Parse(before);
        Measure<int, string> changed = Parse(after);
        int[] items = [1];
        return
        [
            () =>
            {
                byte[]? saved = null;
                _ = items.Running(9).Checkpoint(null, checkpoint => saved = checkpoint.Bytes, 9).Measure(_ => old).Count();
                return items[..0].Running(9).Checkpoint(saved, _ => { }, 9).Measure(_ => changed).Last();
            },
            () =>
            {
                LiveMeasure<int, string> first = old.ToLive();
                LiveMeasure<int, string> second = changed.ToLive();
                first.Add(1);
                second.Merge(first.ToBytes());
                return second.Read().Value;
            },
            () => changed.LoadSummary(items.Measure(_ => old.ToSummary()).ToBytes()).Value,
        ];
    }

    private static Measure<int, string> Parse(string text)
    {
        Queue<Match> tokens = new(Token().Matches(text));
        long sums = 0;
        return Zip();

        Measure<int, string> Zip()
        {
            List<Measure<int, string>> parts = [];
            while (tokens.TryDequeue(out Match? token) && token.Groups[1].Value is { Length: > 0 } name)
            {
                Measure<int, string> part = token.Groups[2].Value switch
                {
                    "(" => Zip(),
                    "{" => Of.PerKey(i => i, _ => Zip()).Select(groups => string.Concat(groups.Values)),
                    _ => Sum(++sums),
                };
                parts.Add(name == "_" ? part : part.Named(name));
            }

            return Of.Zip(parts).Select(values => string.Join(' ', values));
        }

        static Measure<int, string> Sum(long each) => Of.Sum(_ => each).Select(sum => $"{sum}");
    }

    [GeneratedRegex(@"(\w+)([({]?)|[)}]")]
    private static partial Regex Token();
}
