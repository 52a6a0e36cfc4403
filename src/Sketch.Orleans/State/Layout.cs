namespace Sketch.Orleans.State;

/// <summary>How a name is divided in time and over grains. Buckets are numbered from the Unix epoch.</summary>
[GenerateSerializer, Alias("sketch.layout")]
internal sealed record Layout([property: Id(0)] long BucketTicks, [property: Id(1)] long RetentionTicks, [property: Id(2)] int Shards)
{
    public long BucketOf(DateTimeOffset time) => ClusterSupport.StepOf(time.UtcTicks, BucketTicks);

    public DateTimeOffset StartOf(long bucket) => ClusterSupport.StartOf(bucket, BucketTicks);

    /// <summary>
    /// The buckets that may exist now. They reach as far ahead as back, so that wild timestamps can't add buckets without end.
    /// </summary>
    public (long First, long Last) Kept(DateTimeOffset now) =>
        (ClusterSupport.StepOf((Int128)now.UtcTicks - RetentionTicks, BucketTicks),
            ClusterSupport.StepOf((Int128)now.UtcTicks + RetentionTicks, BucketTicks));

    public override string ToString() =>
        $"Bucket = {new TimeSpan(BucketTicks)}, Retention = {new TimeSpan(RetentionTicks)}, Shards = {Shards}";
}
