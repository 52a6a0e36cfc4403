namespace Sketch.Orleans.Grains;

internal sealed partial class ShardGrain
{
    public async Task<Tally> ReadAllTimeAsync(Definition definition, Witness? witness) =>
        (await LoadAsync(definition, witness)).State.AllTime;

    public async Task<Page> ReadVolumeAsync(Definition definition, long volume, Witness witness)
    {
        ShardState state = (await LoadAsync(definition, witness)).State;
        return volume < state.Volumes ? new(await _store.ReadVolumeAsync(volume), volume + 1)
            : volume == state.Volumes ? new(state.AllTime, null)
            : throw new IOException("The name was deleted or restored during the read. Read it again.");
    }

    public async Task<Page> ReadBucketsAsync(Definition definition, long first, long last, Witness? witness)
    {
        (ShardState state, long readable) = await LoadAsync(definition, witness);
        return first < readable ? new(null, readable) : await Ranges.SumAsync(definition, AdderOf(definition), state, first, last);
    }

    public async Task<SeriesPage> ReadSeriesAsync(Definition definition, long first, long last, Witness witness)
    {
        (ShardState state, long readable) = await LoadAsync(definition, witness);
        return first < readable ? new(null, readable) : await Ranges.SeriesAsync(state, first, last);
    }

    public async Task<Extent> DescribeAsync(Definition definition, Witness witness)
    {
        (ShardState state, long readable) = await LoadAsync(definition, witness);
        long?[] buckets = [.. state.Buckets.Where(bucket => bucket >= readable)];
        return new(state.AllTime.Items, readable, buckets.FirstOrDefault(), buckets.LastOrDefault());
    }

    // Reads bypass the cached state, because during a failover a second activation of this grain may have acknowledged batches.
    private async Task<(ShardState State, long Readable)> LoadAsync(Definition definition, Witness? witness)
    {
        _isInUse = true;

        // A shard with no record either never had items or was just deleted. Only the name's grain can tell which.
        ShardState state = await _store.ReadAsync() ?? (await _name.FindAsync() is null
            ? throw NameGrain.Unknown(_name.GetPrimaryKeyString())
            : ShardState.New(definition));
        Limits limits = Clock.LimitsOf(definition.Layout, state, witness);
        await logger.TryAsync(
            "delete expired buckets", async () => await SaveDropsAsync(state = await _store.DropAsync(state, limits.Kept)));
        return (state, limits.Readable);
    }
}
