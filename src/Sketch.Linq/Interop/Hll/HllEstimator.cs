using Sketch.Linq.Sketches.Set;
using Sketch.Linq.Statistics;

namespace Sketch.Linq.Interop;

/// <summary>The improved raw estimator of Ertl, "New cardinality estimation algorithms for HyperLogLog sketches" (2017).</summary>
internal static class HllEstimator
{
    /// <summary>The standard error is 1.04 / sqrt(registers), and 99% of a normal law lies within 2.576 of those.</summary>
    private const double Spread = 1.04 * 2.576;

    /// <summary>The confidence of all bounds, and the error of Redis's 16,384 registers at that.</summary>
    public static Accuracy Accuracy { get; } = new(epsilon: 0.021, delta: 0.01);

    /// <summary>The estimate as the paper has it. It is infinite if every register is at the top.</summary>
    public static double Raw(Hll sketch) => sketch.HasRegisters ? Raw(Histogram(sketch), sketch.Format.RegisterCount) : 0;

    /// <summary>The estimate from registers of any number and width.</summary>
    public static Estimate WithBounds(Hll sketch)
    {
        (int[] histogram, int count) = (Histogram(sketch), sketch.Format.RegisterCount);
        (double filled, int full) = (count - histogram[0], histogram[^1]);

        // The paper's constant is for many registers. Few give 1.079 / count too much once all are filled (Flajolet et al., 2007).
        double value = Math.Max(filled, Raw(histogram, count) / (1 + (1.079 * filled / count / count)));

        // The error of few registers is skewed, and that of its logarithm is not.
        double factor = Math.Exp(Spread / Math.Sqrt(count - 2));
        (double lower, double upper) = (value / factor, value * factor);
        if (2 * full > count)
        {
            // Narrow registers fill up, and then only the share of full ones says anything.
            Estimate share = SampleBounds.OfShare(full, count, Accuracy);
            value = full == count ? KeysThatFill(1 - (0.5 / count)) : value;
            (lower, upper) = (Math.Min(value, KeysThatFill(share.LowerBound)), Math.Max(value, KeysThatFill(share.UpperBound)));
        }

        // Two keys in one register count as one, and in a small set that is more than any relative error allows for.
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
