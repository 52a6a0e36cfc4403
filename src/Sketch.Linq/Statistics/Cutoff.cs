namespace Sketch.Linq.Statistics;

/// <summary>Finds the size that only a given number of counters exceed, by counting them with vectors. It changes no counter.</summary>
internal static class Cutoff
{
    /// <summary>The least size, from <paramref name="least"/> on, that at most <paramref name="mostAbove"/> counters exceed.</summary>
    public static long Find(ReadOnlySpan<long> counters, long least, int mostAbove)
    {
        // The answer is mostly near the start, so the stride doubles until it is half of the range that is left.
        long enough = long.MaxValue;
        for (long stride = 0; least < enough; stride = Math.Min((2 * stride) + 1, (enough - least) / 2))
        {
            (least, enough) = CountAbove(counters, least + stride) > mostAbove ? (least + stride + 1, enough) : (least, least + stride);
        }

        return enough;
    }

    /// <summary>Counts the counters whose absolute value exceeds a size.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static int CountAbove(ReadOnlySpan<long> counters, long size)
    {
        Vector<long> above = Vector<long>.Zero;
        foreach (Vector<long> lanes in MemoryMarshal.Cast<long, Vector<long>>(counters))
        {
            above -= Vector.GreaterThan(Vector.Abs(lanes), new Vector<long>(size));
        }

        int count = (int)Vector.Sum(above);
        foreach (long counter in counters[^(counters.Length % Vector<long>.Count)..])
        {
            count += Math.Abs(counter) > size ? 1 : 0;
        }

        return count;
    }
}
