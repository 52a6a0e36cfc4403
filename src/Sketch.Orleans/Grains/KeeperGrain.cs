namespace Sketch.Orleans.Grains;

/// <summary>Runs jobs on all shards of a name, one at a time. The name grain can't: shards call it, so it would deadlock.</summary>
[Alias("sketch.keeper-grain")]
internal interface IKeeperGrain : IGrainWithStringKey
{
    /// <summary>Deletes the name, and says whether there was one.</summary>
    [Alias("delete")]
    Task<bool> DeleteAsync();

    /// <summary>Finishes a deletion that was cut short, if there is one.</summary>
    [Alias("resume")]
    Task ResumeAsync();

    /// <summary>Deletes all of the name's expired buckets.</summary>
    [Alias("sweep")]
    Task SweepAsync(Witness witness);
}

/// <summary>Deletes and sweeps one name, by calling each of its shards until that shard has nothing left to delete.</summary>
[GrainType(Type)]
internal sealed class KeeperGrain(IGrainContext context, IGrainFactory grains) : IKeeperGrain
{
    public const string Type = "sketch.keeper";

    private readonly string _name = context.GrainId.Key.ToString();

    private INameGrain Name => grains.GetGrain<INameGrain>(_name);

    public async Task<bool> DeleteAsync()
    {
        Definition? definition = await Name.CloseAsync();
        if (definition is not null)
        {
            await RepeatAsync(definition, shard => shard.ClearAsync());
        }

        await Name.RemoveAsync();
        context.Leave();
        return definition is not null;
    }

    public async Task ResumeAsync() => await (await Name.IsClosedAsync() ? DeleteAsync() : Task.CompletedTask);

    public async Task SweepAsync(Witness witness)
    {
        if (await Name.FindAsync(forSweep: true) is Definition definition)
        {
            await RepeatAsync(definition, shard => shard.SweepAsync(definition, witness));
        }
        else
        {
            // A crash left the name listed before its definition was written, or in the middle of its deletion.
            await (await Name.IsClosedAsync() ? DeleteAsync() : Name.RemoveAsync());
        }

        context.Leave();
    }

    private Task RepeatAsync(Definition definition, Func<IShardGrain, Task<bool>> step) =>
        Task.WhenAll(grains.Shards(_name, definition.Layout).Select(async shard =>
        {
            while (await step(shard))
            {
            }
        }));
}
