using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>The partitions of a checkpoint. They are an extra, so that they can be read without the query, and added to one.</summary>
internal static class StoredPartitions
{
    public static void Write(ByteWriter writer, IEnumerable<Partition> partitions)
    {
        ByteWriter extra = writer.Extra(Extra.Partitions);
        foreach (Partition partition in partitions.OrderBy(partition => partition.Id))
        {
            extra.Signed(partition.Id);
            extra.Number((int)partition.Standing);
            extra.Signed(partition.Offset);
            extra.Number(partition.Latest + 1);
            extra.Number(partition.AllAheadSince == long.MaxValue ? 0 : partition.AllAheadSince + 1);
        }
    }

    /// <returns>None if the query had none.</returns>
    public static List<Partition> Read(in ByteReader reader)
    {
        List<Partition> partitions = [];
        _ = reader.TryExtra(Extra.Partitions, out ByteReader extra);
        for (long last = int.MinValue - 1L; extra.Remaining > 0; last = partitions[^1].Id)
        {
            long id = extra.Signed();
            extra.Require(id > last && id <= int.MaxValue, "its partitions are repeated or out of order");
            partitions.Add(new((int)id, (Standing)extra.Number("standing of a partition", 0, (int)Standing.Joined))
            {
                Offset = extra.Signed(),
                Latest = extra.Number("time", 0, Calendar.LastTick + 1) - 1,
                AllAheadSince = extra.Number("time", 0, Calendar.LastTick + 1) is long since and > 0 ? since - 1 : long.MaxValue,
            });
        }

        return partitions;
    }

    public static IReadOnlyDictionary<int, long> OffsetsOf(IEnumerable<Partition> partitions) => partitions
        .Where(partition => partition.Offset != Partition.NoOffset).OrderBy(partition => partition.Id)
        .ToDictionary(partition => partition.Id, partition => partition.Offset).AsReadOnly();
}
