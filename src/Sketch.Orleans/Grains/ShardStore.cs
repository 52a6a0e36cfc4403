namespace Sketch.Orleans.Grains;

/// <summary>
/// A shard's main record and its buckets' records. Storage has no transactions, so only the main record ever commits a change: a
/// bucket's record just receives a copy of what is committed, and a crash between any two writes is harmless.
/// </summary>
internal sealed class ShardStore(IServiceProvider services, GrainId id)
{
    /// <summary>The most buckets that one call reads or deletes, so that publishes never wait long.</summary>
    public const int BucketsPerCall = 32;

    private readonly Record<ShardState> _main = new(services, id);

    // Buckets up to Last are deleted, though the main record with this ETag still lists them. So deleting goes on while writes fail.
    private (string? ETag, long Last)? _dropped;

    public bool HasUnsavedDrops => _dropped is not null && _dropped.Value.ETag == _main.ETag;

    /// <inheritdoc cref="Record{T}.GetAsync"/>
    public async Task<ShardState?> GetAsync() => WithoutDropped(await _main.GetAsync());

    /// <inheritdoc cref="Record{T}.ReadAsync"/>
    public async Task<ShardState?> ReadAsync() => WithoutDropped(await _main.ReadAsync());

    public Task<Tally[]> ReadAsync(ShardState state, IEnumerable<long> buckets) =>
        Task.WhenAll(buckets.Select(bucket => ReadAsync(state, bucket)));

    public async Task<Tally> ReadAsync(ShardState state, long bucket) =>
        state.Open?.Bucket == bucket ? state.Open.Tally : await ReadCopyAsync(ShardKey.BucketOf(id, bucket));

    public Task<Tally> ReadVolumeAsync(long volume) => ReadCopyAsync(ShardKey.VolumeOf(id, volume));

    /// <summary>Makes the next call start from what storage holds.</summary>
    public void Forget() => _main.Forget();

    /// <summary>Stores <paramref name="next"/>, first giving the bucket or the volume that it closes a record of its own.</summary>
    public async Task CommitAsync(ShardState state, ShardState next)
    {
        if (state.Open is BucketState open && open.Bucket != next.Open?.Bucket)
        {
            await CopyAsync(BucketRecord(open.Bucket), open);
        }

        if (next.Volumes > state.Volumes)
        {
            await CopyAsync(VolumeRecord(state.Volumes), new(state.Volumes, state.Ledger.Position, state.AllTime));
        }

        await _main.WriteAsync(next);
        _dropped = null;
    }

    /// <summary>Stores a block's sum. If the shard was deleted or restored meanwhile, the sum is wrong, and is deleted again.</summary>
    public async Task StoreSumAsync(BucketState sum)
    {
        Record<BucketState> record = BlockRecord(sum.Bucket);
        await CopyAsync(record, sum);
        await (await _main.IsUnchangedAsync() ? Task.CompletedTask : record.DeleteAsync());
    }

    /// <summary>Deletes some buckets before <paramref name="firstKept"/>, and gives the state to commit.</summary>
    /// <remarks>It writes nothing, as full storage takes only deletes. A crash leaves the buckets listed, to delete again.</remarks>
    public async Task<ShardState> DropAsync(ShardState state, long firstKept)
    {
        long[] expired = [.. state.Buckets.TakeWhile(bucket => bucket < firstKept).Take(BucketsPerCall)];
        if (expired is [])
        {
            return state;
        }

        await Task.WhenAll(expired.Select(BucketRecord).Concat(expired.Select(ShardState.BlockOf).Distinct().Select(BlockRecord))
            .Select(record => record.DeleteAsync()));
        _dropped = (_main.ETag, expired[^1]);
        return state.Without(expired[^1]);
    }

    /// <summary>Deletes some records, the main one last, and says whether there are more.</summary>
    public async Task<bool> ClearAsync()
    {
        if (await ReadAsync() is ShardState state)
        {
            if ((await DropAsync(state, long.MaxValue)).Buckets is not [])
            {
                return true;
            }

            // The bound is inclusive, because a crash may have written one more volume than the main record counts.
            for (int volume = 0; state.Version >= IVersioned.Summaries && volume <= state.Volumes; volume++)
            {
                await VolumeRecord(volume).DeleteAsync();
            }
        }

        await _main.DeleteAsync();
        _dropped = null;
        return false;
    }

    public Record<BucketState> BlockRecord(long block) => new(services, ShardKey.BlockOf(id, block));

    // The value may date from before a restore or a deletion, and must not overwrite a newer copy. So read the copy's ETag first, and then
    // check that the main record is unchanged. Whoever writes the copy after that changes its ETag, and this write fails.
    private async Task CopyAsync(Record<BucketState> record, BucketState value)
    {
        await record.ReadAsync();
        await (await _main.IsUnchangedAsync()
            ? record.WriteAsync(value)
            : throw new IOException($"The record {id} was changed by another activation, or restored."));
    }

    private async Task<Tally> ReadCopyAsync(GrainId key) =>
        (await new Record<BucketState>(services, key).ReadAsync())?.Tally
            ?? throw new IOException($"The record {key} is missing from storage.");

    private Record<BucketState> VolumeRecord(long volume) => new(services, ShardKey.VolumeOf(id, volume));

    private ShardState? WithoutDropped(ShardState? state) => HasUnsavedDrops ? state?.Without(_dropped!.Value.Last) : state;

    private Record<BucketState> BucketRecord(long bucket) => new(services, ShardKey.BucketOf(id, bucket));
}
