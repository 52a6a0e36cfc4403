using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq;

/// <summary>The settings of <c>PerKey</c>. Write them in place, as <c>options: new() { MaxGroups = 1_000_000 }</c>.</summary>
/// <typeparam name="TGroup">The type of the groups.</typeparam>
public sealed class GroupOptions<TGroup>
{
    internal const int DefaultMaxGroups = 100_000;

    /// <summary>
    /// Gets the most groups that one result may have, which is 100,000 by default. A query that meets more groups throws an
    /// <see cref="InvalidOperationException"/>.
    /// </summary>
    /// <remarks>Nested groups are also counted together, and their total is held to the highest of their limits.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is less than 1.</exception>
    public int MaxGroups
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxGroups), value, "MaxGroups must be 1 or more.");
    } = DefaultMaxGroups;

    /// <summary>
    /// Gets how to store groups that are not built-in scalars or tuples of them, in a checkpoint or a live object's bytes.
    /// </summary>
    public JsonTypeInfo<TGroup>? JsonTypeInfo { get; init; }

    internal static GroupOptions<TGroup> Unlimited { get; } = new() { MaxGroups = int.MaxValue };
}
