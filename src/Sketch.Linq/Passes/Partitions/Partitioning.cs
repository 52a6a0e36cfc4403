namespace Sketch.Linq.Passes;

/// <summary>The checked arguments of a <c>Partitioned</c>.</summary>
internal sealed record Partitioning<TSource>(Func<TSource, int> PartitionOf, int[] Listed, Func<TSource, long>? OffsetOf)
{
    /// <summary>Closing a step takes a look at each partition, so their number is limited.</summary>
    public const int MostPartitions = 10_000;

    /// <summary>Takes the items that are skipped because of their offsets.</summary>
    public Action<TSource>? OnSkipped { get; init; }

    public static Partitioning<TSource> Of(Func<TSource, int> partitionSelector, IEnumerable<int> partitions, Func<TSource, long>? offsetOf)
    {
        ArgumentNullException.ThrowIfNull(partitionSelector);
        ArgumentNullException.ThrowIfNull(partitions);
        int[] listed = [.. partitions.Take(MostPartitions + 1)];
        if (listed.Length is 0 or > MostPartitions)
        {
            throw new ArgumentException(
                "List from 1 to 10,000 partitions: those that this query reads. Share more among several, and merge their summaries.",
                nameof(partitions));
        }

        return listed.GroupBy(id => id).FirstOrDefault(same => same.Count() > 1) is { Key: int twice }
            ? throw new ArgumentException(
                FormattableString.Invariant($"The partition {twice} is listed twice. With several topics, number theirs apart."),
                nameof(partitions))
            : new(partitionSelector, listed, offsetOf);
    }
}
