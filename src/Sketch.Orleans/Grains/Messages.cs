namespace Sketch.Orleans.Grains;

/// <summary>A caller's clock and its time at the call. A silo uses it as a second opinion before it deletes expired buckets.</summary>
[GenerateSerializer, Alias("sketch.witness")]
internal sealed record Witness([property: Id(0)] string Clock, [property: Id(1)] DateTimeOffset Time);

/// <summary>The items of one bucket, or, if <paramref name="Bucket"/> is null, items that only count towards all time.</summary>
[GenerateSerializer, Alias("sketch.batch")]
internal sealed record Batch([property: Id(0)] Stamp Stamp, [property: Id(1)] long? Bucket, [property: Id(2)] Tally Tally);

/// <summary>What a shard did with a publisher's call.</summary>
[GenerateSerializer, Alias("sketch.outcome")]
internal enum Outcome
{
    /// <summary>Nothing was changed, and nothing would be on another try.</summary>
    Refused = 0,

    /// <summary>The reply has a ticket.</summary>
    Ready = 1,

    /// <summary>The batch is stored, by this call or an earlier one.</summary>
    Stored = 2,

    /// <summary>The batch is stored, but its bucket is outside the retention.</summary>
    StoredInAllTime = 3,

    /// <summary>This call stored nothing, and the shard no longer knows whether an earlier call stored the batch.</summary>
    Forgotten = 4,

    /// <summary>The batch is not stored, because its bucket would outgrow a record. Later batches may still be stored.</summary>
    TooLarge = 5,
}

/// <summary>A shard's answer to a publisher, with a ticket if it is ready, or a reason if it refuses.</summary>
[GenerateSerializer, Alias("sketch.reply")]
internal sealed record Reply([property: Id(0)] Outcome Outcome, [property: Id(1)] long Ticket = 0, [property: Id(2)] string? Reason = null)
{
    /// <summary>Whether the refusing silo knows summaries. A silo of release 1.1 mistakes them for damaged sketches.</summary>
    [Id(3)]
    public bool KnowsSummaries { get; init; }
}

/// <summary>Part of a range of buckets.</summary>
/// <param name="Tally">The sum, or null if the range starts before <paramref name="Next"/>, the first bucket that is kept.</param>
/// <param name="Next">The bucket to go on from, or null at the end of the range.</param>
[GenerateSerializer, Alias("sketch.page")]
internal sealed record Page([property: Id(0)] Tally? Tally, [property: Id(1)] long? Next);

/// <summary>A <see cref="Page"/> whose buckets are not added up.</summary>
[GenerateSerializer, Alias("sketch.series-page")]
internal sealed record SeriesPage([property: Id(0)] Dictionary<long, Tally>? Buckets, [property: Id(1)] long? Next);

/// <summary>A shard's number of items of all time, its first readable bucket, and its first and last readable buckets with items.</summary>
[GenerateSerializer, Alias("sketch.extent")]
internal sealed record Extent(
    [property: Id(0)] long Items, [property: Id(1)] long Readable, [property: Id(2)] long? First, [property: Id(3)] long? Last);
