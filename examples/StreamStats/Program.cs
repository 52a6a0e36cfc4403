using System.CommandLine;
using Examples.Common;
using StreamStats;

var files = new Argument<string[]>("files")
{
    Description = "Text files, with gzip or without, or - for standard input. With no input, it runs on generated traffic.",
};
var words = new Option<bool>("--words") { Description = "Take each run of letters, in lower case, as a key. The default is each line." };
var field = new Option<int>("--field")
{
    Description = "Take this field of each line as the key. White space parts fields, and the first is 1.",
};
var column = new Option<string?>("--column")
{
    Description = "Take this column as the key: of a CSV or TSV file, of JSON lines (as in client.ip), or of an access or W3C log.",
};
var json = new Option<bool>("--json") { Description = "Print the result as JSON." };
var exact = new Option<bool>("--exact") { Description = "Also keep every key, to show the true values, the errors and the time taken." };
var top = new Option<int>("--top")
{
    Description = "How many of the most frequent keys to show, if they stand out.",
    DefaultValueFactory = _ => 5,
};
var epsilon = new Option<double>("--epsilon")
{
    Description = "The relative error. The default is 0.01 for distinct keys and 0.05 for F2.",
};
var delta = new Option<double>("--delta") { Description = "The chance of a larger error.", DefaultValueFactory = _ => 0.01 };
var seed = new Option<ulong>("--seed") { Description = "The seed of the hash functions." };
var command = new RootCommand("Counts the keys in text, the distinct keys and their skew, in one pass and bounded memory.")
{
    files, words, field, column, json, exact, top, epsilon, delta, seed, Cli.EncodingOption,
};
Array.ForEach(BreakdownFlags.All, command.Add);

return await Cli.RunAsync(command, args, parsed =>
{
    if (parsed.GetValue(top) is < 0 or > 1000)
    {
        throw new InputException("--top must be from 0 to 1000.");
    }

    (string[] paths, string? encoding) = (parsed.GetValue(files) ?? [], parsed.GetValue(Cli.EncodingOption));
    string? key = parsed.GetValue(column);
    if (key is not null && (parsed.GetValue(words) || parsed.Given(field) is not null))
    {
        throw new InputException("Give only one of --column, --field and --words.");
    }

    IReport report = parsed.GetValue(json) ? new JsonReport() : new TextReport();
    if (BreakdownFlags.Read(parsed, key) is Breakdown breakdown)
    {
        var input = new Input(paths, encoding);
        Slice[] slices = breakdown.Gather(
            input, parsed.Given(epsilon) ?? 0.01, parsed.GetValue(delta), parsed.GetValue(seed), parsed.GetValue(exact));
        report.Print(breakdown.Label(input), breakdown, slices);
        return Task.CompletedTask;
    }

    KeySource source = KeySource.Choose(paths, parsed.GetValue(words), parsed.Given(field), key, encoding);
    Statistics statistics = Statistics.Gather(
        source.Keys, parsed.Given(epsilon), parsed.GetValue(delta), parsed.GetValue(seed), parsed.GetValue(top), parsed.GetValue(exact));
    report.Print(source.Label, statistics);
    return Task.CompletedTask;
});
