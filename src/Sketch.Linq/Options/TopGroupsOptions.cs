using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq;

/// <summary>The settings of <c>EstimateTopGroups</c>. Write them in place, as <c>options: new() { Seed = 7 }</c>.</summary>
/// <typeparam name="TGroup">The type of the groups.</typeparam>
/// <typeparam name="TKey">The type of the keys that are counted in each.</typeparam>
public sealed class TopGroupsOptions<TGroup, TKey>
{
    /// <summary>Gets the seed of the hash functions. The default is fixed, so results repeat and states merge.</summary>
    /// <remarks>Whoever knows the seed can choose keys that stay out of the sample. For untrusted keys, use a secret random seed.</remarks>
    public ulong Seed { get; init; }

    /// <summary>Gets what makes two groups the same, or null for the equality that <c>Distinct()</c> uses.</summary>
    public KeyEncoder<TGroup>? Groups { get; init; }

    /// <summary>Gets what makes two keys the same, or null for the equality that <c>Distinct()</c> uses.</summary>
    public KeyEncoder<TKey>? Keys { get; init; }

    /// <summary>Gets how to store groups that are not built-in scalars or tuples of them. Keys are never stored.</summary>
    public JsonTypeInfo<TGroup>? JsonTypeInfo { get; init; }
}
