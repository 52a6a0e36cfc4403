namespace Sketch.Linq.Sketches.Moments;

internal static class CountSum
{
    private const int Tallied = 256;

    /// <summary>
    /// Sums a costly function of counts that are mostly small. It goes from the least count up, so the rounding doesn't depend
    /// on their order.
    /// </summary>
    public static double Of(ReadOnlySpan<long> counts, Func<long, double> term)
    {
        Span<int> tally = stackalloc int[Tallied];
        tally.Clear();
        long[] rented = ArrayPool<long>.Shared.Rent(counts.Length);
        int larger = 0;
        foreach (long count in counts)
        {
            if (count < Tallied)
            {
                tally[(int)count]++;
            }
            else
            {
                rented[larger++] = count;
            }
        }

        double sum = 0;
        for (int count = 0; count < Tallied; count++)
        {
            sum += tally[count] == 0 ? 0 : tally[count] * term(count);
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
