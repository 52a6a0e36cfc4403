using System.Diagnostics;
using Npgsql;

namespace Sketch.Linq.Tests.Interop;

/// <summary>A PostgreSQL of the tests' own, with the hll extension, on a free loopback port, in a folder that disposal deletes.</summary>
public sealed class PostgresServer : IDisposable
{
    // Debian's layout, and the account that its package makes. The server refuses to run as root.
    private const string Versions = "/usr/lib/postgresql";
    private const string Account = "postgres";

    private static readonly string? Programs = !Directory.Exists(Versions) ? null : Directory.GetDirectories(Versions)
        .Where(version => File.Exists(Path.Combine(version, "lib", "hll.so"))).Select(version => Path.Combine(version, "bin")).Max();

    private readonly Lazy<NpgsqlDataSource> _source;
    private string? _folder;

    public PostgresServer() => _source = new(Start);

    /// <summary>Why a test of PostgreSQL is skipped, or null. Under CI it never is, so a missing server fails there.</summary>
    public static string? SkipReason =>
        Programs is null && Environment.GetEnvironmentVariable("CI") != "true" ? "postgresql-15-hll is not installed." : null;

    /// <summary>The one value of a query whose parameters are $1, $2 and so on.</summary>
    public T Query<T>(string sql, params object[] parameters)
    {
        using NpgsqlCommand command = _source.Value.CreateCommand(sql);
        Array.ForEach(parameters, value => command.Parameters.Add(new() { Value = value }));
        return (T)command.ExecuteScalar()!;
    }

    public void Dispose()
    {
        if (_source.IsValueCreated)
        {
            _source.Value.Dispose();
        }

        if (_folder is not null)
        {
            if (File.Exists(Path.Combine(_folder, "data", "postmaster.pid")))
            {
                RunAsOwner("pg_ctl", "stop", "--pgdata=data", "--mode=immediate");
            }

            Directory.Delete(_folder, recursive: true);
        }
    }

    private static void Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        process.BeginOutputReadLine();
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        process.ExitCode.Should().Be(0, "{0} should succeed, but said: {1}", start.FileName, errors);
    }

    private NpgsqlDataSource Start()
    {
        Programs.Should().NotBeNull("postgresql-15-hll must be installed");
        (int port, string password) = (RedisServer.FreePort(), Guid.NewGuid().ToString("N"));
        _folder = Directory.CreateTempSubdirectory("postgres-").FullName;
        File.WriteAllText(Path.Combine(_folder, "password"), password);
        if (Environment.IsPrivilegedProcess)
        {
            Run(new("chown", ["-R", Account, _folder]));
        }

        RunAsOwner(
            "initdb", "--pgdata=data", "--username=test", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8", "--no-locale",
            "--no-sync");
        RunAsOwner(
            "pg_ctl", "start", "--pgdata=data", "--log=log", "--wait",
            $"--options=-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c jit=off");

        var source = NpgsqlDataSource.Create(
            $"Host=127.0.0.1;Port={port};Username=test;Password={password};Database=postgres;Timeout=60;GSS Encryption Mode=Disable");
        using NpgsqlCommand command = source.CreateCommand("CREATE EXTENSION hll");
        command.ExecuteNonQuery();
        return source;
    }

    private void RunAsOwner(string program, params string[] arguments) => Run(new(Path.Combine(Programs!, program), arguments)
    {
        WorkingDirectory = _folder,
        UserName = Environment.IsPrivilegedProcess ? Account : "",
    });
}

/// <summary>A fact that needs a <see cref="PostgresServer"/>.</summary>
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresServer.SkipReason;
}
