using Examples.Common;
using Sketch.Linq;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace LiveTraffic;

/// <summary>Bar charts of the latest windows.</summary>
internal sealed class Dashboard(string title)
{
    private const string Eighths = " ▁▂▃▄▅▆▇█";
    private const int ChartRows = 4;
    private const int LongestHistory = 76;
    private const int LabelWidth = 22;

    private readonly List<TrafficWindow> _windows = [];
    private long _late;

    private static int ChartWidth => Math.Clamp(AnsiConsole.Profile.Width - LabelWidth - 8, 10, LongestHistory);

    public void Add(TrafficWindow window)
    {
        _windows.Add(window);
        _windows.RemoveRange(0, Math.Max(0, _windows.Count - ChartWidth));
        _late += window.Late;
    }

    public IRenderable Draw()
    {
        if (_windows is not [.., TrafficWindow latest])
        {
            return new Text("No window has closed yet.");
        }

        string flood = latest.Flooder is string client ? $"\nflood from\n{Cli.Shorten(client, LabelWidth)}" : "";
        Grid grid = new Grid().AddColumn(new GridColumn().Width(LabelWidth)).AddColumn(new GridColumn().NoWrap().Width(ChartWidth));
        grid.AddRow(Label("Visitors", $"{latest.Visitors}"), Chart(window => window.Visitors, _ => Color.DeepSkyBlue1)).AddEmptyRow();
        grid.AddRow(Label("Requests", $"{latest.Requests}"), Chart(window => window.Requests, _ => Color.SpringGreen3)).AddEmptyRow();
        grid.AddRow(
            Label("Skew, F2/F1²", $"{latest.Skew:F4}{flood}"),
            Chart(window => window.Skew, window => window.IsFlood ? Color.Red1 : Color.Gold1)).AddEmptyRow();
        grid.AddRow(Label("Top pages", "by requests"), Pages(latest.TopPages));
        return new Panel(new Rows(new Text($"{title}\nWindow ending {latest.End:u}, late requests so far: {_late:N0}\n"), grid));
    }

    private static Rows Label(string name, string value) => new(new Text(name, new Style(decoration: Decoration.Bold)), new Text(value));

    // Text, unlike a string, is never taken for markup.
    private static Text Pages(KeyEstimate<string>[] pages) => new(string.Join('\n', Enumerable.Range(0, TrafficWindow.Pages).Select(i =>
        i < pages.Length ? $"{pages[i].Estimate.Value,7:N0}  {Cli.Shorten(pages[i].Key, Math.Max(ChartWidth - 9, 1))}" : " ")));

    private Paragraph Chart(Func<TrafficWindow, double> valueOf, Func<TrafficWindow, Color> colourOf)
    {
        double top = Math.Max(_windows.Max(valueOf), double.Epsilon);
        var chart = new Paragraph();
        for (int row = ChartRows - 1; row >= 0; row--)
        {
            foreach (TrafficWindow window in _windows)
            {
                int height = (int)Math.Ceiling(valueOf(window) / top * ChartRows * 8);
                chart.Append($"{Eighths[Math.Clamp(height - (row * 8), 0, 8)]}", new Style(colourOf(window)));
            }

            chart.Append(row > 0 ? "\n" : "");
        }

        return chart;
    }
}
