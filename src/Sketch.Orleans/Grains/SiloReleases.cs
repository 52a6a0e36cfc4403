using Orleans.Metadata;

namespace Sketch.Orleans.Grains;

/// <summary>Checks in the silos' manifests that none is too old for a call. An old silo would misread the call or never answer.</summary>
internal sealed class SiloReleases(IClusterManifestProvider manifests)
{
    private const string Property = "sketch.knows-summaries";

    private static readonly GrainType Shard = GrainType.Create(ShardGrain.Type);
    private static readonly GrainType Keeper = GrainType.Create(KeeperGrain.Type);

    public static NotSupportedException TooOld(string release) => new(
        $"A silo runs release {release} of Sketch.Orleans, which is too old for this call. Upgrade the silos first.");

    /// <exception cref="NotSupportedException">A silo is too old.</exception>
    public void Require(bool summaries)
    {
        foreach (GrainManifest silo in manifests.Current.Silos.Values)
        {
            if (silo.Grains.TryGetValue(Shard, out GrainProperties? shard) && !shard.Properties.ContainsKey(Property))
            {
                bool isFirstRelease = !silo.Grains.ContainsKey(Keeper);
                if (isFirstRelease || summaries)
                {
                    throw TooOld(isFirstRelease ? "1.0" : "1.1");
                }
            }
        }
    }

    /// <summary>Marks the shard grain in a silo's manifest, to show that the silo can store summaries.</summary>
    [AttributeUsage(AttributeTargets.Class)]
    public sealed class KnowsSummariesAttribute : Attribute, IGrainPropertiesProviderAttribute
    {
        public void Populate(IServiceProvider services, Type grainClass, GrainType grainType, Dictionary<string, string> properties) =>
            properties[Property] = "true";
    }
}
