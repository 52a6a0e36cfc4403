using Orleans.Storage;

namespace Sketch.Orleans.Grains;

/// <summary>
/// One record in grain storage. A write that failed may still have been stored, so after any failure the record forgets what it
/// knew and reads again. Writes go by the ETag, which stops a second activation, or a late write, from undoing anything.
/// </summary>
internal sealed class Record<T>(IServiceProvider services, GrainId id)
    where T : class, IVersioned
{
    private const string StateName = "state";

    private GrainState<T>? _known;

    public string? ETag => _known?.ETag;

    /// <summary>The value as last read or written, or null if there is none.</summary>
    public async Task<T?> GetAsync() => _known is null ? await ReadAsync() : ValueOf(_known);

    /// <summary>The value that storage holds now, or null if there is none.</summary>
    public async Task<T?> ReadAsync()
    {
        GrainState<T>? before = _known;
        GrainState<T> fresh = new();
        await CallAsync("read", storage => storage.ReadStateAsync(StateName, id, fresh));
        if (ValueOf(fresh) is { Version: < IVersioned.First or > IVersioned.Latest } other)
        {
            throw new NotSupportedException(
                $"The record {id} has version {other.Version}, and this release reads up to {IVersioned.Latest}. " +
                "Upgrade Sketch.Orleans.");
        }

        // If the ETag is unchanged, keep the old object, whose tallies have already decoded their sketches.
        _known = before is { ETag: not null } && before.ETag == fresh.ETag ? before : fresh;
        return ValueOf(_known);
    }

    /// <summary>Replaces the value that was last read or written, and fails if storage has changed since.</summary>
    public async Task WriteAsync(T value)
    {
        GrainState<T> next = new(value, _known!.ETag);
        await CallAsync("write", storage => storage.WriteStateAsync(StateName, id, next));
        next.RecordExists = true;
        _known = next;
    }

    public async Task DeleteAsync()
    {
        if (await ReadAsync() is not null)
        {
            GrainState<T> known = _known!;
            await CallAsync("delete", storage => storage.ClearStateAsync(StateName, id, known));
            _known = new();
        }
    }

    /// <summary>Reads the record again, and says whether storage still held what was last read or written.</summary>
    public async Task<bool> IsUnchangedAsync()
    {
        GrainState<T>? before = _known;
        await ReadAsync();
        return before is not null && before.ETag == ETag;
    }

    public void Forget() => _known = null;

    private static T? ValueOf(GrainState<T> state) => state.RecordExists ? state.State : null;

    private async Task CallAsync(string verb, Func<IGrainStorage, Task> call)
    {
        // Storage is looked up here and not injected. Without it the grain would fail to activate, which callers would retry as an outage.
        IGrainStorage storage = services.GetKeyedService<IGrainStorage>(SketchClusterOptions.StorageName)
            ?? throw new OrleansConfigurationException(
                $"A silo has no grain storage named '{SketchClusterOptions.StorageName}'. Add it to every silo, " +
                "for example with AddRedisGrainStorage(SketchClusterOptions.StorageName, ...).");
        _known = null;
        try
        {
            await call(storage);
        }
        catch (Exception error)
        {
            // The provider's exception may be of a type that the caller can't deserialize, or would mistake for a refusal.
            throw new IOException($"Storage failed to {verb} {id}: {error.Message}");
        }
    }
}
