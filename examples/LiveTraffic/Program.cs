using System.CommandLine;
using System.Reactive.Linq;
using Examples.Common;
using LiveTraffic;
using Spectre.Console;

var file = new Argument<string?>("log")
{
    Description = "An access or W3C log, a CSV or TSV file or JSON lines, or - for standard input. With none, it shows generated traffic.",
    Arity = ArgumentArity.ZeroOrOne,
};
var window = new Option<int>("--window") { Description = "The length of a window, in seconds.", DefaultValueFactory = _ => 60 };
var step = new Option<int>("--step") { Description = "The seconds between windows.", DefaultValueFactory = _ => 10 };
var lateness = new Option<int>("--lateness")
{
    Description = "How many seconds out of order a request may be.",
    DefaultValueFactory = _ => 60,
};
var frame = new Option<ushort>("--frame")
{
    Description = "How long a terminal shows each window, in milliseconds.",
    DefaultValueFactory = _ => 200,
};
var client = new Option<string?>("--column") { Description = "The column of the client, if it has no usual name such as ip or c-ip." };
var time = new Option<string?>("--time") { Description = "The column of the time, if it has no usual name such as time or timestamp." };
var page = new Option<string?>("--page") { Description = "The column of the page, if it has no usual name such as path or url." };
Option<string?> fileZone = TimeFlags.FileZone("UTC");
var command = new RootCommand("Replays web traffic by its timestamps, and shows rolling visitors, requests, skew and top pages.")
{
    file, window, step, lateness, frame, client, time, page, fileZone, TimeFlags.Order, Cli.EncodingOption,
};

return await Cli.RunAsync(command, args, async parsed =>
{
    const int GeneratedRequests = 240_000;
    string? path = parsed.GetValue(file);
    var columns = new Requests(parsed.GetValue(client), parsed.GetValue(time), parsed.GetValue(page));
    var timestamps = new Timestamps(TimeFlags.Zone(parsed.GetValue(fileZone)) ?? TimeZoneInfo.Utc, parsed.Given(TimeFlags.Order));
    IEnumerable<Hit> hits = path is null
        ? GeneratedTraffic.Hits().Take(GeneratedRequests)
        : columns.Read(path, parsed.GetValue(Cli.EncodingOption), timestamps);
    string title = Cli.Printable(path ?? "Generated traffic, not real data");

    IObservable<TrafficWindow> windows = TrafficWindow.Of(hits.ToObservable(), Seconds(window), Seconds(step), Seconds(lateness));
    if (Console.IsOutputRedirected || !AnsiConsole.Profile.Capabilities.Ansi)
    {
        Console.WriteLine(title);
        await windows.ForEachAsync(Console.WriteLine);
        return;
    }

    var dashboard = new Dashboard(title);
    await AnsiConsole.Live(dashboard.Draw()).StartAsync(screen => windows.ForEachAsync(latest =>
    {
        dashboard.Add(latest);
        screen.UpdateTarget(dashboard.Draw());

        // Holding up the pipeline is what paces the replay.
        Thread.Sleep(parsed.GetValue(frame));
    }));

    TimeSpan Seconds(Option<int> option) => TimeSpan.FromSeconds(parsed.GetValue(option));
});
