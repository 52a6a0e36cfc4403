namespace Sketch.Linq.Passes;

/// <summary>Stores partitions in a section of their own, so that their offsets can be read without the query.</summary>
internal static class StoredPartitions
{
    public static void Write(StateWriter writer, IEnumerable<Partition> partitions)
    {
        StateWriter extra = writer.Extra(Extra.Partitions);
        foreach (Partition partition in partitions.OrderBy(partition => partition.Id))
        {
            extra.Signed(partition.Id);
            extra.Number((int)partition.Standing);
            extra.Signed(partition.Offset);
            extra.Time(partition.Latest == Partition.NoTime ? null : partition.Latest);
            extra.Time(partition.AllAheadSince);
        }
    }

    /// <returns>An empty list if the query had no partitions.</returns>
    public static List<Partition> Read(in StateReader reader)
    {
        List<Partition> partitions = [];
        for (StateReader extra = reader.Extra(Extra.Partitions); extra.Bytes.Remaining > 0;)
        {
            long id = extra.Bytes.Signed();
            extra.Require(id == (int)id && (partitions is [] || id > partitions[^1].Id), "its partitions are repeated or out of order");
            partitions.Add(new((int)id, (Standing)extra.Number("standing of a partition", 0, (int)Standing.Joined))
            {
                Offset = extra.Bytes.Signed(),
                Latest = extra.Time() ?? Partition.NoTime,
                AllAheadSince = extra.Time(),
            });
        }

        return partitions;
    }

    public static IReadOnlyDictionary<int, long> OffsetsOf(IEnumerable<Partition> partitions) => partitions
        .Where(partition => partition.Offset != Partition.NoOffset).OrderBy(partition => partition.Id)
        .ToDictionary(partition => partition.Id, partition => partition.Offset).AsReadOnly();
}
