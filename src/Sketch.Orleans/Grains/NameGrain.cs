namespace Sketch.Orleans.Grains;

/// <summary>Holds a name's definition, so that all shards have the same one. Publishes don't pass through it.</summary>
[Alias("sketch.name-grain")]
internal interface INameGrain : IGrainWithStringKey
{
    /// <summary>Gives the name's definition, which is <paramref name="proposal"/> if it had none.</summary>
    [Alias("define")]
    Task<Definition> DefineAsync(Definition proposal);

    /// <summary>Gives the definition, or null if there is none or the name is closed.</summary>
    [Alias("find")]
    Task<Definition?> FindAsync(bool forSweep = false);

    /// <summary>Begins a deletion, and gives the definition if there is one. A closed name can't be found or defined.</summary>
    [Alias("close")]
    Task<Definition?> CloseAsync();

    [Alias("is-closed")]
    Task<bool> IsClosedAsync();

    /// <summary>Removes every trace of a name that is closed or has no definition.</summary>
    [Alias("remove")]
    Task RemoveAsync();
}

/// <summary>Stores one name's definition, and keeps the name's entry in the list of names up to date.</summary>
[GrainType(Type)]
internal sealed class NameGrain(IGrainContext context, IGrainFactory grains, ILogger<SketchCluster> logger) : INameGrain
{
    public const string Type = "sketch.name";

    private readonly string _name = context.GrainId.Key.ToString();
    private readonly Record<Definition> _record = new(context.ActivationServices, context.GrainId);

    // This record exists from the start of a deletion to its end, so that a deletion which a crash cut short can be finished.
    private readonly Record<Definition> _deletion =
        new(context.ActivationServices, GrainId.Create(GrainType.Create("sketch.deletion"), context.GrainId.Key));

    private Definition? _closed;
    private bool _isListed;
    private bool _isInUse;

    public static KeyNotFoundException Unknown(string name) =>
        new($"Nothing has been published to '{name}'. Check the name, or start a publisher first.");

    public async Task<Definition> DefineAsync(Definition proposal)
    {
        _isInUse = true;
        if (await IsClosedAsync())
        {
            grains.GetGrain<IKeeperGrain>(_name).ResumeAsync().Ignore();
            throw new IOException($"'{_name}' is being deleted.");
        }

        if (await ReadAsync() is Definition definition)
        {
            return definition;
        }

        await SetListedAsync(true, isNew: true);
        await _record.WriteAsync(proposal);
        return proposal;
    }

    public async Task<Definition?> FindAsync(bool forSweep = false)
    {
        _isInUse |= !forSweep;
        Definition? definition = await IsClosedAsync() ? null : await ReadAsync();
        if (definition is not null && !_isInUse)
        {
            context.Leave();
        }

        return definition;
    }

    public async Task<Definition?> CloseAsync()
    {
        _closed ??= await _deletion.ReadAsync() ?? await _record.ReadAsync();
        if (_closed is not null && await _deletion.ReadAsync() is null)
        {
            // Full storage refuses this write. The deletion must go on anyway, because deleting is how to make room.
            await logger.TryAsync($"record the deletion of '{_name}'", () => _deletion.WriteAsync(_closed));
        }

        return _closed;
    }

    public async Task<bool> IsClosedAsync() => _closed is not null || await _deletion.ReadAsync() is not null;

    public async Task RemoveAsync()
    {
        if (await FindAsync() is null)
        {
            await _record.DeleteAsync();
            await _deletion.DeleteAsync();
            _closed = null;

            // Full storage may refuse this write too. The next sweep then finds a listed name with no definition, and comes here again.
            await logger.TryAsync($"take '{_name}' off the list", () => SetListedAsync(false));
            context.Leave();
        }
    }

    private async Task<Definition?> ReadAsync()
    {
        Definition? definition = await _record.ReadAsync();
        if (definition is not null && !_isListed)
        {
            // Release 1.0 kept no list of names, so a name that it stored is listed when it is first read.
            await logger.TryAsync($"list '{_name}'", () => SetListedAsync(true));
        }

        return definition;
    }

    private async Task SetListedAsync(bool isListed, bool isNew = false)
    {
        _isListed = false;
        await DirectoryGrain.Of(grains, _name).SetAsync(_name, isListed, isNew);
        _isListed = isListed;
    }
}
