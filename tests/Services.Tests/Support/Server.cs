using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;

// Servers are heavy, and on a small machine they would starve each other.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Services.Tests.Support;

/// <summary>A process of the test's own that serves HTTP on loopback. Disposal kills it outright.</summary>
public class Server : IDisposable
{
    // Reached only by a test that fails.
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    private readonly ConcurrentQueue<string?> _lines = new();
    private readonly Process _process;

    protected Server(string program, int port, IEnumerable<string> arguments)
    {
        Port = port;
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}") };
        _process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // Profiling doubles the cost of starting, and these processes don't live to gain from it.
            Environment = { ["DOTNET_TieredPGO"] = "0" },
        })!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Port { get; }

    public HttpClient Http { get; }

    public string Output => string.Join('\n', _lines).Trim();

    public async Task<JsonNode> GetJsonAsync(string path) => JsonNode.Parse(await Http.GetStringAsync(path))!;

    /// <summary>Repeats a check until it stops throwing.</summary>
    public async Task EventuallyAsync(Func<Task> check)
    {
        for (var clock = Stopwatch.StartNew(); await Record.ExceptionAsync(check) is Exception error; await Task.Delay(50))
        {
            if (clock.Elapsed > Limit || _process.HasExited)
            {
                throw new TimeoutException($"Gave up waiting. The server said:\n{Output}", error);
            }
        }
    }

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Limit);
        return _process.ExitCode;
    }

    /// <summary>Asks it to stop, as a service manager does.</summary>
    public async Task StopAsync()
    {
        using Process signal = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        (await ExitAsync()).Should().Be(0, "it said {0}", Output);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Http.Dispose();
        GC.SuppressFinalize(this);
    }
}

/// <summary>A fact that stops a <see cref="Server"/> with a signal.</summary>
public sealed class SignalFactAttribute : FactAttribute
{
    public SignalFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no SIGTERM." : null;
}
