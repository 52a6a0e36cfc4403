using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Examples.Common;

namespace AsyncPipeline;

/// <summary>What a run leaves for the next: the query's checkpoint, and the place in the log that it was taken at.</summary>
internal sealed record State(string Log, LogPosition Position, byte[] Checkpoint, int Version = 1);

/// <summary>Keeps a state as a line of JSON and a line with its SHA-256. One file holds both parts, so they can never disagree.</summary>
internal sealed class StateFile : IDisposable
{
    private readonly string _path;
    private readonly string _log;
    private readonly FileStream _lock;

    public StateFile(string path, string log)
    {
        (_path, _log) = (path, Path.GetFullPath(log));
        if (path == "" || Directory.Exists(path))
        {
            throw new InputException("--state needs the name of a file.");
        }

        // The system lets go of it when the process dies, however it dies.
        _lock = Guard(() => new FileStream($"{path}.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
    }

    public State? Load()
    {
        if (!File.Exists(_path))
        {
            return null;
        }

        if (Guard(() => File.ReadLines(_path).Take(3).ToArray()) is not [string json, string sum] || sum != Checksum(json)
            || JsonSerializer.Deserialize<State>(json) is not { Version: 1 } state)
        {
            throw Unusable("it is damaged, or is not a state file of this version.");
        }

        return state.Log == _log ? state : throw Unusable($"it belongs to {state.Log}.");
    }

    /// <summary>Replaces the state by a rename, so that a crash at any moment leaves the old one or the new one, whole.</summary>
    public void Save(LogPosition position, byte[] checkpoint) => Guard(() =>
    {
        string json = JsonSerializer.Serialize(new State(_log, position, checkpoint));
        using (var draft = new FileStream($"{_path}.new", FileMode.Create, FileAccess.Write))
        {
            draft.Write(Encoding.UTF8.GetBytes($"{json}\n{Checksum(json)}\n"));
            draft.Flush(flushToDisk: true);
        }

        File.Move($"{_path}.new", _path, overwrite: true);
        return true;
    });

    public InputException Unusable(string why) => new($"{_path} can't be resumed: {why} Give --state a new file to start again.");

    public void Dispose() => _lock.Dispose();

    private static string Checksum(string json) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(json)));

    private T Guard<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The state can't be kept in {_path}: {error.Message}");
        }
    }
}
