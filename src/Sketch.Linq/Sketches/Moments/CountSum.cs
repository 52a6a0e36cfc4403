namespace Sketch.Linq.Sketches.Moments;

/// <summary>Sums a costly function, such as a power, over counts that are mostly small.</summary>
internal static class CountSum
{
    private const int SmallCounts = 256;

    /// <summary>
    /// Evaluates the term once for each small count, however often it occurs. Terms are added from the least count up, so that rounding
    /// doesn't depend on the order of the counts.
    /// </summary>
    public static double Of(ReadOnlySpan<long> counts, Func<long, double> term)
    {
        Span<int> occurrences = stackalloc int[SmallCounts];
        occurrences.Clear();
        long[] rented = ArrayPool<long>.Shared.Rent(counts.Length);
        int larger = 0;
        foreach (long count in counts)
        {
            if (count < SmallCounts)
            {
                occurrences[(int)count]++;
            }
            else
            {
                rented[larger++] = count;
            }
        }

        double sum = 0;
        for (int count = 0; count < SmallCounts; count++)
        {
            sum += occurrences[count] == 0 ? 0 : occurrences[count] * term(count);
        }

        Array.Sort(rented, 0, larger);
        foreach (long count in rented.AsSpan(0, larger))
        {
            sum += term(count);
        }

        ArrayPool<long>.Shared.Return(rented);
        return sum;
    }
}
