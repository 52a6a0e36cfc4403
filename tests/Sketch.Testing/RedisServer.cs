using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Xunit;

namespace Sketch.Testing;

/// <summary>A redis-server of the test's own, on a free loopback port, in a folder that disposal deletes.</summary>
public sealed class RedisServer : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("redis-");
    private readonly bool _isAppendOnly;
    private Process? _process;

    /// <param name="isAppendOnly">Whether it has every write on disk before it answers. If not, it stores nothing.</param>
    /// <param name="dump">An RDB file to start from.</param>
    public RedisServer(bool isAppendOnly = false, string? dump = null)
    {
        _isAppendOnly = isAppendOnly;
        if (dump is not null)
        {
            File.Copy(dump, Path.Combine(_folder.FullName, "dump.rdb"));
        }

        Start();
    }

    /// <summary>Why a test of Redis is skipped, or null. Under CI it never is, so a missing server fails there.</summary>
    public static string? SkipReason =>
        Program is null && Environment.GetEnvironmentVariable("CI") != "true" ? "redis-server is not installed." : null;

    public int Port { get; } = FreePort();

    public string Endpoint => $"127.0.0.1:{Port}";

    private static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "redis-server.exe" : "redis-server"))
        .FirstOrDefault(File.Exists);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Starts it again after <see cref="Kill"/>, on the same port and with what it had stored.</summary>
    public void Start()
    {
        string program = Program ?? throw new InvalidOperationException("redis-server is not on the PATH. Install it.");
        string[] arguments =
        [
            "--bind", "127.0.0.1", "--port", $"{Port}", "--save", "", "--loglevel", "warning",
            "--appendonly", _isAppendOnly ? "yes" : "no", "--appendfsync", "always",
        ];
        Process process = _process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = _folder.FullName })!;
        process.BeginOutputReadLine();

        if (!SpinWait.SpinUntil(() => process.HasExited || IsReady(), TimeSpan.FromSeconds(30)) || process.HasExited)
        {
            Dispose();
            throw new InvalidOperationException($"redis-server did not start on port {Port}.");
        }
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Sends a command of plain words, and gives the first line of the reply.</summary>
    public string? Send(string command)
    {
        using var client = new TcpClient("127.0.0.1", Port);
        client.GetStream().Write(Encoding.ASCII.GetBytes($"{command}\r\n"));
        using var reply = new StreamReader(client.GetStream());
        return reply.ReadLine();
    }

    public void Dispose()
    {
        Kill();
        if (Directory.Exists(_folder.FullName))
        {
            _folder.Delete(recursive: true);
        }
    }

    // It listens before it has loaded its data.
    private bool IsReady()
    {
        try
        {
            return Send("PING") == "+PONG";
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            return false;
        }
    }
}

/// <summary>A fact that needs a <see cref="RedisServer"/>.</summary>
public sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = RedisServer.SkipReason;
}
