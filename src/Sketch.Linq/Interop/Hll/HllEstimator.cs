namespace Sketch.Linq.Interop;

/// <summary>The improved raw estimator of Ertl, "New cardinality estimation algorithms for HyperLogLog sketches" (2017).</summary>
internal static class HllEstimator
{
    /// <summary>The standard error is 1.04 / sqrt(registers), and 99% of a normal distribution is within 2.576 standard errors.</summary>
    private const double Spread = 1.04 * 2.576;

    /// <summary>The 99% confidence of all HLL bounds, and the relative error of Redis's 16,384 registers at that confidence.</summary>
    public static Accuracy Accuracy { get; } = new(epsilon: 0.021, delta: 0.01);

    /// <summary>The paper's estimate, with no correction. It is infinite if every register has its greatest value.</summary>
    public static double Raw(Hll sketch) => sketch.HasRegisters ? Raw(Histogram(sketch), sketch.Format.RegisterCount) : 0;

    /// <summary>The estimate with bounds, corrected for sketches that have few registers or narrow ones.</summary>
    public static Estimate WithBounds(Hll sketch)
    {
        int[] histogram = Histogram(sketch);
        int count = sketch.Format.RegisterCount;
        double filled = count - histogram[0];
        int full = histogram[^1];

        // The paper's constant assumes many registers. With few, the estimate is too high by a share of 1.079 / count once none is 0
        // (Flajolet et al., 2007).
        double value = Math.Max(filled, Raw(histogram, count) / (1 + (1.079 * filled / count / count)));

        // With few registers the estimate is skewed but its logarithm is not, so the bounds are a factor either way.
        double factor = Math.Exp(Spread / Math.Sqrt(count - 2));
        (double lower, double upper) = (value / factor, value * factor);
        if (2 * full > count)
        {
            // Narrow registers soon reach their greatest value. Once most have, the bounds come from the share of such full registers.
            Estimate share = SampleBounds.OfShare(full, count, Accuracy);
            value = full == count ? KeysThatFill(1 - (0.5 / count)) : value;
            (lower, upper) = (Math.Min(value, KeysThatFill(share.LowerBound)), Math.Max(value, KeysThatFill(share.UpperBound)));
        }

        // The upper bound gets an extra 1. Two keys in one register count as one, which in a small set exceeds the relative error.
        return new(value, Math.Max(filled, lower), upper + 1, Accuracy.Confidence);

        double KeysThatFill(double share) => -Math.ScaleB(count, sketch.Format.TopRank - 1) * Math.Log(1 - share);
    }

    private static int[] Histogram(Hll sketch)
    {
        int[] histogram = new int[sketch.Format.TopRank + 1];
        foreach (byte value in sketch.Registers)
        {
            histogram[value]++;
        }

        return histogram;
    }

    private static double Raw(int[] histogram, int count)
    {
        if (histogram[0] == count)
        {
            return 0;
        }

        double sum = count * Tau(1 - ((double)histogram[^1] / count));
        for (int value = histogram.Length - 2; value >= 1; value--)
        {
            sum = (sum + histogram[value]) / 2;
        }

        sum += count * Sigma((double)histogram[0] / count);
        return double.Log2(Math.E) / 2 * count * count / sum;
    }

    // x + Σ x^(2^j) · 2^(j - 1), over j from 1. Since x is at most 1 - 2^-21, the terms vanish long before the last.
    private static double Sigma(double x)
    {
        double sum = x;
        for (int j = 1; j < 32; j++)
        {
            x *= x;
            sum += Math.ScaleB(x, j - 1);
        }

        return sum;
    }

    // (1 - x - Σ (1 - x^(2^-j))² · 2^-j) / 3, over j from 1.
    private static double Tau(double x)
    {
        double sum = 1 - x;
        for (int j = 1; j < 64; j++)
        {
            x = Math.Sqrt(x);
            sum -= Math.ScaleB((1 - x) * (1 - x), -j);
        }

        return sum / 3;
    }
}
