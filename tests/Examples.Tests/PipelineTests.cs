using System.Text;

namespace Examples.Tests;

public class PipelineTests
{
    private static readonly byte[] Log = Encoding.UTF8.GetBytes("""
        192.0.2.1 - - [01/Jan/2024:10:00:03 +0000] "GET / HTTP/1.1" 200 5
        192.0.2.2 - - [01/Jan/2024:11:00:14 +0100] "GET /robots.txt HTTP/1.1" 200 5

        192.0.2.3 - - [01/Jan/2024:10:00:09 +0000] "-" 400 0
        """);

    [Fact]
    public async Task LiveTraffic_prints_plain_lines_in_which_the_flood_stands_out()
    {
        string[] lines = (await Example.RunAsync("LiveTraffic", [])).Output.Split('\n');

        lines[0].Should().Contain("Generated");
        lines.Should().NotContain(line => line.Contains('\e'));
        lines.Single(line => line.Contains("12:04:00Z")).Should().Contain("skew 0.000").And.NotContain("FLOOD");
        lines.Single(line => line.Contains("12:05:00Z")).Should().Contain("skew 0.1").And.EndWith("FLOOD");
    }

    [Fact]
    public async Task LiveTraffic_names_the_flooding_client_and_the_top_pages_printably()
    {
        string rows = string.Concat(Enumerable.Range(0, 1000).Select(i =>
            $"2024-01-01T10:00:03Z,{(i % 3 == 1 ? "\e[2J" : i)},{(i % 2 == 0 ? "/a\a" : i % 5 == 0 ? "/b" : $"/{i}")}\n"));

        (await Example.RunAsync("LiveTraffic", Encoding.UTF8.GetBytes($"time,ip,path\n{rows}"), "-")).Output
            .Should().EndWith(@"  pages /a\u0007 /b  client \u001B[2J  FLOOD" + "\n");
    }

    [Fact]
    public async Task LiveTraffic_replays_a_log_and_reports_late_requests() =>
        (await Example.RunAsync("LiveTraffic", Log, "-", "--window", "10", "--lateness", "0")).Output.Should().EndWith("""
            2024-01-01 10:00:10Z  visitors 1 (exact)  requests 1 (exact)  skew 1.0000
            2024-01-01 10:00:20Z  visitors 1 (exact)  requests 1 (exact)  skew 1.0000  late 1

            """);

    [Fact]
    public async Task AsyncPipeline_filters_and_ends_with_its_input() =>
        (await Example.RunAsync("AsyncPipeline", Log, "-")).Output.Should().Contain("visitors so far: 2 (exact)\nThe input ended");

    [Fact]
    public async Task AsyncPipeline_stops_endless_traffic_when_cancelled() =>
        (await Example.RunAsync("AsyncPipeline", [], "--seconds", "1"))
            .Should().Match<Example>(run => run.ExitCode == 0 && run.Output.Contains("Cancelled"));

    [Theory]
    [InlineData("LiveTraffic")]
    [InlineData("AsyncPipeline")]
    public async Task A_line_that_is_no_log_entry_gets_a_message(string example) =>
        (await Example.RunAsync(example, [.. Log, .. "\nhello"u8], "-")).ShouldFailWith("line 5: it is not an access-log entry");
}
