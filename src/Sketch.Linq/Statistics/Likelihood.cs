namespace Sketch.Linq.Statistics;

/// <summary>
/// Estimates the number of keys per bucket by maximum likelihood, given which of each bucket's values the keys have hit (Ertl, "New
/// cardinality estimation algorithms for HyperLogLog sketches", 2017, and "ExaLogLog", 2025). It uses only the four basic arithmetic
/// operations, which round alike on every machine.
/// </summary>
internal static class Likelihood
{
    /// <summary>Solves A·x = Σ B[z]·f(x·P[z]) for x, where f(t) = t / (e^t - 1).</summary>
    /// <param name="absent">A: the total probability of the values known to be absent.</param>
    /// <param name="present">B: how many values are known to be present at each level.</param>
    /// <param name="firstChance">P[0]. Each level is half as likely as the one before, but the last equals its predecessor.</param>
    /// <param name="steadyTerm">Roughly what A·x comes to for large x. A good guess saves iterations.</param>
    /// <returns>0 if nothing is present, and infinity if nothing is absent.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Solve(double absent, ReadOnlySpan<int> present, double firstChance, double steadyTerm)
    {
        int highest = present.LastIndexOfAnyExcept(0);
        if (highest < 0 || absent <= 0)
        {
            return highest < 0 ? 0 : double.PositiveInfinity;
        }

        int lowest = present.IndexOfAnyExcept(0);
        long total = 0;
        foreach (int count in present[lowest..(highest + 1)])
        {
            total += count;
        }

        int last = present.Length - 1;
        double smallestChance = firstChance / (1L << Math.Min(highest, last - 1));
        double x = Math.Min(total, steadyTerm) / absent;

        // The difference of the two sides is convex and falling, so Newton's method converges from any positive start.
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double t = x * smallestChance;
            double grown = ExpMinusOne(t);
            double sum = 0;
            double slope = 0;
            for (int level = highest; level >= lowest; level--)
            {
                double f = t / grown;
                sum += present[level] * f;
                slope += present[level] * f * (1 - t - f);
                if (level != last)
                {
                    t += t;
                    grown *= grown + 2;
                }
            }

            // Each iteration squares the relative error, so stopping at a change of 1e-4 leaves an error of about 1e-8.
            double next = x * (sum - slope) / ((absent * x) - slope);
            if (Math.Abs(next - x) <= 1e-4 * x)
            {
                return next;
            }

            x = next > 0 ? next : x / 1024;
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExpMinusOne(double t)
    {
        int halvings = 0;
        for (; t > 1.0 / 256; t *= 0.5)
        {
            halvings++;
        }

        double result = t * (1 + (t * ((1.0 / 2) + (t * ((1.0 / 6) + (t * (1.0 / 24)))))));
        for (; halvings > 0; halvings--)
        {
            result *= result + 2;
        }

        return result;
    }
}
