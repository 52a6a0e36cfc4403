namespace Sketch.Linq.Storage;

/// <summary>Stores a table of signed weights: its hashes in rising order, and then their weights.</summary>
internal static class WeightList
{
    public static void Write(ByteWriter writer, in HashTable table)
    {
        (ulong[] hashes, long[] weights) = SortedTable.Of(table);
        HashList.Write(writer, hashes);
        Array.ForEach(weights, writer.Signed);
    }

    /// <returns><paramref name="sketch"/>, with the weights added.</returns>
    public static TSketch Read<TSketch>(ref ByteReader reader, long count, TSketch sketch)
        where TSketch : IWeightSink
    {
        try
        {
            foreach (ulong hash in HashList.Read(ref reader, count))
            {
                sketch.Add(hash, reader.Signed());
            }

            return sketch;
        }
        catch (OverflowException)
        {
            throw TooHeavy(reader);
        }
    }

    public static InvalidDataException TooHeavy(in ByteReader reader) =>
        reader.Damaged("its weights add up to more than a sketch can take");
}
