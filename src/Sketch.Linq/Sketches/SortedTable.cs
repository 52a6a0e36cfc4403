namespace Sketch.Linq.Sketches;

/// <summary>Puts a table's entries in an order that is the same in every process.</summary>
internal static class SortedTable
{
    public static (ulong[] Hashes, long[] Weights) Of(in HashTable table)
    {
        var hashes = new ulong[table.Count];
        var weights = new long[table.Count];
        int slot = 0;
        table.CopyEntries(ref slot, hashes, weights);
        Array.Sort(hashes, weights);
        return (hashes, weights);
    }
}
