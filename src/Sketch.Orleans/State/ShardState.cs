namespace Sketch.Orleans.State;

/// <summary>A shard's main record. It holds everything that a batch changes, so one write stores all of a batch or none of it.</summary>
/// <param name="Ledger">The batches that are stored.</param>
/// <param name="AllTime">Every item, including those whose bucket has expired. Its sketch lacks those of the volumes.</param>
/// <param name="Open">The bucket that changed last. Its own record, if it has one, may be out of date.</param>
/// <param name="Buckets">The buckets that have items, in order. All but the open one are in records of their own.</param>
/// <param name="WholeFrom">Buckets before this one may have lost items to retention, so they stay expired if a clock goes back.</param>
/// <param name="Version">The version of the record.</param>
[GenerateSerializer, Alias("sketch.shard-state")]
internal sealed record ShardState(
    [property: Id(1)] Ledger Ledger,
    [property: Id(2)] Tally AllTime,
    [property: Id(3)] BucketState? Open,
    [property: Id(4)] long[] Buckets,
    [property: Id(5)] long WholeFrom,
    [property: Id(0)] int Version = IVersioned.First) : IVersioned
{
    /// <summary>The buckets in a block, whose sum has a record of its own. Stored sums are found by it, so it never changes.</summary>
    public const int BlockLength = 8;

    /// <summary>
    /// The ledger's position at each block's last change. An older release drops this, and then all blocks count as just changed.
    /// </summary>
    [Id(6)]
    public Dictionary<long, long>? Changes { get; init; }

    /// <summary>How often the summary of all time has outgrown a record, and been set aside as a volume.</summary>
    [Id(7)]
    public int Volumes { get; init; }

    /// <summary>The most bytes that a bucket's summary has taken. It stays 0 for sketches, which don't grow when added up.</summary>
    [Id(8)]
    public int LargestSummary { get; init; }

    public static ShardState New(Definition definition) =>
        new(Ledger.Empty, definition.Nothing(), null, [], long.MinValue, definition.Version);

    /// <summary>A block is named by its first bucket.</summary>
    public static long BlockOf(long bucket) => bucket & -BlockLength;

    public long ChangedAt(long block) => Changes?.GetValueOrDefault(block, Ledger.Position) ?? Ledger.Position;

    /// <summary>Replaces a bucket, after <see cref="Ledger"/> has taken the batch that changed it.</summary>
    public ShardState Opening(long bucket, Tally tally) => this with
    {
        Open = new(bucket, Ledger.Position, tally),
        LargestSummary = Version < IVersioned.Summaries ? 0 : Math.Max(LargestSummary, tally.Sketch!.Length),
        Buckets = Buckets.Contains(bucket) ? Buckets : [.. Buckets.Append(bucket).Order()],
        Changes = Buckets.Append(bucket).Select(BlockOf).Distinct().ToDictionary(
            block => block, block => block == BlockOf(bucket) ? Ledger.Position : Math.Min(ChangedAt(block), Ledger.Position - 1)),
    };

    public ShardState Expiring(long bucket) => this with { WholeFrom = Math.Max(WholeFrom, bucket + 1) };

    /// <summary>The state once the records of the buckets up to <paramref name="last"/> are deleted.</summary>
    public ShardState Without(long last) => Expiring(last) with
    {
        Open = Open?.Bucket <= last ? null : Open,
        Buckets = [.. Buckets.Where(bucket => bucket > last)],
    };
}
