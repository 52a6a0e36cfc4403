using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sketch.Orleans.Tests.Support;

/// <summary>examples/Cluster in a process of its own. Disposal kills it outright.</summary>
public sealed class ExampleProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = new();

    public ExampleProcess(params string[] arguments)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _process = Process.Start(new ProcessStartInfo(dotnet, [Path.Combine(AppContext.BaseDirectory, "Cluster.dll"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // Profiling doubles the cost of starting, and these processes don't live to gain from it.
            Environment = { ["DOTNET_TieredPGO"] = "0", ["LC_ALL"] = "C" },
        })!;
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', _lines);

    public bool HasExited => _process.HasExited;

    public StreamWriter Input => _process.StandardInput;

    public async Task PrintsAsync(string text)
    {
        await Wait.Until(() => Output.Contains(text, StringComparison.Ordinal) || _process.HasExited);
        if (_process.HasExited)
        {
            await ExitAsync();
        }

        Output.Should().Contain(text);
    }

    public async Task<int> ExitAsync()
    {
        Input.Close();
        await _process.WaitForExitAsync().WaitAsync(Wait.Limit);
        return _process.ExitCode;
    }

    /// <summary>Sends a POSIX signal, such as STOP or CONT.</summary>
    public void Signal(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {_process.Id}"]);
        kill.WaitForExit();
        kill.ExitCode.Should().Be(0);
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            _lines.Enqueue(line.Data);
        }
    }
}
