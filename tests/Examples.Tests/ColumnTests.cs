using System.Text;
using System.Text.Json;

namespace Examples.Tests;

public class ColumnTests
{
    private const string Csv = "when,who,page\n2024-01-01T10:00:03Z,a,/\n2024-01-01T10:00:04Z,\e[2Jb\u009B,/\n2024-01-01T10:00:05Z,a,/\n";

    [Fact]
    public async Task Json_has_the_figures_and_whole_keys_but_no_control_codes()
    {
        Example run = await Run("StreamStats", Csv + "2024-01-01T10:00:06Z,,/\n", "--column WHO --json --exact");
        JsonElement result = JsonElement.Parse(run.Output);

        (Value(result, "count"), Value(result, "distinct"), Value(result, "f2")).Should().Be((3, 2, 5));
        result.GetProperty("distinct").GetProperty("trueValue").GetDouble().Should().Be(2);
        result.GetProperty("topKeys").EnumerateArray().Select(top => (top.GetProperty("key").GetString(), Value(top, "count")))
            .Should().Equal(("a", 2), ("\e[2Jb\u009B", 1));
        run.Output.Should().NotContainAny("\e", "\u009B");
        run.Error.Should().Contain("line 5: this row has no value").And.Contain("left out for that: 1.");
    }

    [Theory]
    [InlineData("id,who\n1,a\n2,b\n", "a CSV or TSV file")]
    [InlineData("Title\n\nid;who\n1;a\n2;b\n", "a CSV or TSV file")]
    [InlineData("{\"id\":1}\n\n{\"id\":2}\n{\"id\":3}\n", "JSON lines")]
    [InlineData("one, two\nthree four\nfive six\n", null)]
    [InlineData("a - - [01/Jan/2024:10:00:03 +0000] \"GET /a,b\"\nb - - [01/Jan/2024:10:00:03 +0000] \"GET /a,b\"\n", null)]
    public async Task Field_keeps_its_result_but_warns_of_a_table(string text, string? format)
    {
        Example run = await Run("StreamStats", text, "--field 1 --json");

        Value(JsonElement.Parse(run.Output), "distinct").Should().Be(text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
        run.Error.Should().MatchRegex(format is null ? "^$" : $"^warning: standard input looks like {format}.*--column NAME");
    }

    [Theory]
    [InlineData("StreamStats", "--column ip", @"one of these: id, \u001B[2J.")]
    [InlineData("StreamStats", "--column id --words", "only one of")]
    [InlineData("LiveTraffic", "-", "Give --column one of these: id")]
    public async Task A_wrong_column_gets_a_printable_message(string example, string args, string cause) =>
        (await Run(example, "id,\e[2J\n1,2\n", args)).ShouldFailWith(cause);

    [Fact]
    public async Task LiveTraffic_takes_the_columns_that_it_is_given() =>
        (await Run("LiveTraffic", Csv, "- --column who --time when --window 10")).Output
            .Should().Contain("2024-01-01 10:00:10Z  visitors 2 (exact)  requests 3 (exact)");

    [RealDataTheory]
    [InlineData("visits.csv", "ip")]
    [InlineData("visits.csv", "customer")]
    [InlineData("visits.csv.gz", "ip")]
    [InlineData("visits-excel.csv", "ip")]
    [InlineData("visits.tsv", "ip")]
    [InlineData("visits.jsonl", "client.ip")]
    [InlineData("visits-iis.log", "c-ip")]
    public async Task One_table_saved_in_every_way_has_4_rows_and_3_keys(string file, string column)
    {
        string path = RealData.PathOf(Path.Combine("inputs", file));
        JsonElement result = JsonElement.Parse((await Example.RunAsync("StreamStats", [], path, "--column", column, "--json")).Output);
        Example replay = await Example.RunAsync("LiveTraffic", [], path, "--window", "172800", "--step", "86400");

        (Value(result, "count"), Value(result, "distinct")).Should().Be((4, 3));
        replay.Output.Should().Contain("2026-03-04 00:00:00Z  visitors 3 (exact)  requests 4 (exact)");
    }

    private static double Value(JsonElement parent, string name) => parent.GetProperty(name).GetProperty("value").GetDouble();

    private static Task<Example> Run(string example, string text, string args) =>
        Example.RunAsync(example, Encoding.UTF8.GetBytes(text), args.Split(' '));
}
