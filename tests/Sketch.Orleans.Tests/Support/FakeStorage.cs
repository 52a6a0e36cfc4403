using Orleans.Storage;

namespace Sketch.Orleans.Tests.Support;

/// <summary>Grain storage with ETags, whose changes a test can fail, hold up or apply late.</summary>
public sealed class FakeStorage : IGrainStorage
{
    // Each is read as it was written, because the list of names outlives a test that changes the serializer.
    private readonly Dictionary<string, (string ETag, BinaryData Data, IGrainStorageSerializer Format)> _records = [];

    public IGrainStorageSerializer Serializer { get; set; } = null!;

    /// <summary>Is given each write or delete, and decides whether and when it happens.</summary>
    public Func<Action, Task>? OnChange { get; set; }

    /// <summary>Is told the key of each record that is read.</summary>
    public Action<string>? OnRead { get; set; }

    public Dictionary<string, byte[]> Records(string name)
    {
        lock (_records)
        {
            return _records.Where(record => record.Key.EndsWith($"/{name}", StringComparison.Ordinal))
                .ToDictionary(record => record.Key, record => record.Value.Data.ToArray());
        }
    }

    public void Put(string key, BinaryData? data)
    {
        lock (_records)
        {
            _records.Remove(key);
            if (data is not null)
            {
                _records[key] = (Guid.NewGuid().ToString(), data, Serializer);
            }
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        OnRead?.Invoke(grainId.ToString());
        lock (_records)
        {
            grainState.RecordExists = _records.TryGetValue(
                grainId.ToString(), out (string ETag, BinaryData Data, IGrainStorageSerializer Format) record);
            (grainState.ETag, grainState.State) = (record.ETag,
                grainState.RecordExists ? record.Format.Deserialize<T>(record.Data) : default!);
        }

        return Task.CompletedTask;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ChangeAsync(grainId.ToString(), grainState, Serializer.Serialize(grainState.State));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ChangeAsync(grainId.ToString(), grainState, null);

    private async Task ChangeAsync<T>(string key, IGrainState<T> state, BinaryData? data)
    {
        string? expected = state.ETag;
        await (OnChange ?? Task.Run)(() =>
        {
            lock (_records)
            {
                if (_records.GetValueOrDefault(key).ETag != expected)
                {
                    throw new InconsistentStateException("The ETag is stale.");
                }

                Put(key, data);
                state.ETag = _records.GetValueOrDefault(key).ETag;
            }
        });
    }
}
