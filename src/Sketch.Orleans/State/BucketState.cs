namespace Sketch.Orleans.State;

/// <summary>All that one shard holds for one bucket, or for one block of buckets.</summary>
/// <param name="Bucket">The number of the bucket, or of the block's first.</param>
/// <param name="Position">The ledger's position at the last change, so that an older copy never replaces a newer one.</param>
/// <param name="Tally">The items.</param>
/// <param name="Version">The version of the record.</param>
[GenerateSerializer, Alias("sketch.bucket-state")]
internal sealed record BucketState(
    [property: Id(1)] long Bucket,
    [property: Id(2)] long Position,
    [property: Id(3)] Tally Tally,
    [property: Id(0)] int Version = IVersioned.Current) : IVersioned;
