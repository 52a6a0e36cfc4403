namespace Sketch.Orleans.Grains;

/// <summary>
/// Reads ranges of a shard's buckets. A long range is read from the stored sums of whole blocks of buckets. A sum is only a cache: it is
/// used while its block has not changed, and is computed again when it is missing or out of date.
/// </summary>
internal sealed class ShardRanges(ShardStore store, ILogger logger)
{
    public async Task<Page> SumAsync(Definition definition, Adder add, ShardState state, long first, long last)
    {
        int most = PerPage(state.LargestSummary * (MayHaveSums(state) ? ShardState.BlockLength : 1));
        long[][] parts = [.. Between(state, first, last).GroupBy(ShardState.BlockOf).SelectMany(block =>
            first <= block.Key && block.Key + ShardState.BlockLength - 1 <= last && HasSum(state, block.Key, block.Count())
                ? [[.. block]]
                : block.Chunk(1)).Take(most + 1)];
        Tally?[] stored = await Task.WhenAll(parts.Take(most).Select(async part =>
            part is [long bucket] ? await store.ReadAsync(state, bucket) : await FindSumAsync(state, ShardState.BlockOf(part[0]))));

        List<Tally> terms = [];
        for (int extra = 0; terms.Count < stored.Length && extra < ShardStore.BucketsPerCall;)
        {
            long[] part = parts[terms.Count];
            extra += stored[terms.Count] is null ? part.Length : 0;
            terms.Add(stored[terms.Count] ?? await MakeSumAsync(add, state, part));
        }

        return new(terms is [] ? definition.Nothing() : add(terms), terms.Count < parts.Length ? parts[terms.Count][0] : null);
    }

    /// <summary>Gives a page of buckets as they are stored, so that the reader pays for decoding them and the silo doesn't.</summary>
    public async Task<SeriesPage> SeriesAsync(ShardState state, long first, long last)
    {
        // No bucket's sketch is much larger than that of all time.
        long[] buckets = [.. Between(state, first, last)];
        Tally[] tallies = await store.ReadAsync(state, buckets.Take(PerPage(state.AllTime.Sketch?.Length ?? 0)));
        return new(buckets.Zip(tallies).ToDictionary(), buckets.Length > tallies.Length ? buckets[tallies.Length] : null);
    }

    /// <summary>Stores the sum of the block that a batch has moved on from, so that even the first read finds it.</summary>
    public async Task CloseBlockAsync(Adder add, ShardState before, ShardState after)
    {
        if (before.Open is { } closed && after.Open?.Bucket > closed.Bucket)
        {
            long block = ShardState.BlockOf(closed.Bucket);
            long[] buckets = [.. Between(after, block, block + ShardState.BlockLength - 1)];
            if (HasSum(after, block, buckets.Length))
            {
                await logger.TryAsync("add up a block of buckets", () => MakeSumAsync(add, after, buckets));
            }
        }
    }

    // The number of tallies in a page, which keeps the page within Orleans' limit on the size of a message.
    private static int PerPage(int bytesEach) => Math.Clamp(Tally.MostBytes / Math.Max(1, bytesEach), 1, ShardStore.BucketsPerCall);

    // If the buckets of a block have no group in common, their sum is as large as all of them together, and must still fit a record.
    private static bool MayHaveSums(ShardState state) => state.LargestSummary <= Tally.MostBytes / ShardState.BlockLength;

    private static IEnumerable<long> Between(ShardState state, long first, long last) =>
        state.Buckets.Where(bucket => first <= bucket && bucket <= last);

    // A sum isn't worth its record for a few buckets, for a block that is still changing, or for one that has begun to expire.
    private static bool HasSum(ShardState state, long block, int buckets) =>
        buckets > ShardState.BlockLength / 2 && block >= state.WholeFrom && MayHaveSums(state)
        && (state.Open is null || ShardState.BlockOf(state.Open.Bucket) != block);

    private async Task<Tally?> FindSumAsync(ShardState state, long block) =>
        await store.BlockRecord(block).ReadAsync() is BucketState sum && sum.Position >= state.ChangedAt(block) ? sum.Tally : null;

    private async Task<Tally> MakeSumAsync(Adder add, ShardState state, long[] buckets)
    {
        var sum = new BucketState(ShardState.BlockOf(buckets[0]), state.Ledger.Position, add(await store.ReadAsync(state, buckets)));
        await logger.TryAsync("store the sum of a block of buckets", () => store.StoreSumAsync(sum));
        return sum.Tally;
    }
}
