using System.Text.Json.Nodes;

namespace Services.Tests.Support;

/// <summary>A Prometheus server that scrapes one port on loopback, and nothing else.</summary>
public sealed class Prometheus : Server
{
    private Prometheus(int port, string folder, string configuration)
        : base(
            Program ?? throw new InvalidOperationException("prometheus is not on the PATH. Install it."),
            port,
            [$"--config.file={configuration}", $"--storage.tsdb.path={folder}/tsdb", $"--web.listen-address=127.0.0.1:{port}"])
    {
    }

    /// <summary>Why a test of Prometheus is skipped, or null. Under CI it never is, so a missing server fails there.</summary>
    public static string? SkipReason =>
        Program is null && Environment.GetEnvironmentVariable("CI") != "true" ? "prometheus is not installed." : null;

    private static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "prometheus.exe" : "prometheus"))
        .FirstOrDefault(File.Exists);

    public static Prometheus Scraping(Server target, string folder)
    {
        string configuration = Path.Combine(folder, "prometheus.yml");
        File.WriteAllText(configuration, $"""
            scrape_configs:
              - job_name: shop
                scrape_interval: 1s
                static_configs:
                  - targets: ["127.0.0.1:{target.Port}"]
            """);
        return new(RedisServer.FreePort(), folder, configuration);
    }

    /// <summary>The values of an instant query, by one of their labels.</summary>
    public async Task<(string? Label, string? Value)[]> QueryAsync(string promQL, string label)
    {
        JsonNode reply = await GetJsonAsync($"/api/v1/query?query={Uri.EscapeDataString(promQL)}");
        JsonArray found = reply["data"]!["result"]!.AsArray();
        return [.. found.Select(series => ((string?)series!["metric"]![label], (string?)series["value"]![1])).Order()];
    }
}

/// <summary>A fact that needs a <see cref="Prometheus"/>.</summary>
public sealed class PrometheusFactAttribute : FactAttribute
{
    public PrometheusFactAttribute() => Skip = Prometheus.SkipReason;
}
