using System.Globalization;

namespace Sketch.Linq.Accumulators;

/// <summary>Counts the groups of a <c>PerKey</c> and of those nested in it, so that nesting doesn't multiply the limit.</summary>
internal sealed class GroupLimit(int most)
{
    public int Most { get; } = most;

    public int Count { get; set; }

    public static InvalidOperationException TooMany(int most, string which) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"PerKey met more than {most:N0} groups{which}, and each takes memory. In fixed memory, EstimateTopGroups finds the groups with " +
        $"the most distinct keys, EstimateFrequencies gives any group's count, and ToKeySample measures a sample of the groups. " +
        $"Or group by something coarser, use EstimateTopKeys for the heaviest, or raise MaxGroups in its options."));
}
