namespace Sketch.Orleans.Grains;

/// <summary>The keys of a shard, its buckets, sums and volumes. Stored records are found by them, so they never change.</summary>
internal static class ShardKey
{
    public static IShardGrain Shard(this IGrainFactory grains, string name, int shard) =>
        grains.GetGrain<IShardGrain>(string.Create(CultureInfo.InvariantCulture, $"{shard}/{name}"));

    public static IEnumerable<IShardGrain> Shards(this IGrainFactory grains, string name, Layout layout) =>
        Enumerable.Range(0, layout.Shards).Select(shard => grains.Shard(name, shard));

    public static string NameOf(GrainId shard) => shard.Key.ToString().Split('/', 2)[1];

    public static GrainId BucketOf(GrainId shard, long bucket) =>
        GrainId.Create("sketch.bucket", string.Create(CultureInfo.InvariantCulture, $"{bucket}/{shard.Key}"));

    public static GrainId BlockOf(GrainId shard, long block) =>
        GrainId.Create(GrainType.Create("sketch.block"), BucketOf(shard, block).Key);

    public static GrainId VolumeOf(GrainId shard, long volume) =>
        GrainId.Create(GrainType.Create("sketch.volume"), BucketOf(shard, volume).Key);
}
