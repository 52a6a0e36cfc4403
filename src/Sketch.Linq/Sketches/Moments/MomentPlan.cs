using System.Globalization;

namespace Sketch.Linq.Sketches.Moments;

/// <summary>The size of a <see cref="MomentSampler"/>, and its bounds.</summary>
/// <param name="K">The power of the frequencies, which is above 0.</param>
/// <param name="Samples">The number of samples, and the most keys that are counted exactly.</param>
/// <param name="Delta">The chance that the bounds miss.</param>
/// <param name="Seed">Chooses the sampled positions.</param>
internal sealed record MomentPlan(double K, int Samples, double Delta, ulong Seed) : ISketchPlan<MomentSampler>
{
    /// <summary>The most samples that fit the memory limit.</summary>
    public const int MostSamples = 1 << 21;

    // A key and a count for each sample, and a half-full table of the sampled keys and as many others.
    public long MaxBytes => 2 * sizeof(long) * (Samples + (4L * BitOperations.RoundUpToPowerOf2((uint)Samples)));

    public string MergeRefusal => "The samplers of EstimateMoment don't merge, so only k = 0, 1 and 2 can slide.";

    public MomentSampler Create() => new(this);

    /// <summary>Puts bounds around the samples' mean. They avoid the sample variance, which is too low if a heavy key is missed.</summary>
    public Estimate Certify(double mean, long items)
    {
        (double lower, double upper) = K < 1 ? ByHoeffding(mean, items) : ByChebyshev(mean, items);
        double oneKey = Math.Pow(items, K);
        Estimate estimate = new Estimate(mean, lower, upper, Accuracy.ConfidenceAt(Delta))
            .Clamp(Math.Min(items, oneKey), Math.Max(items, oneKey));
        CheckRange(estimate.UpperBound);
        return estimate;
    }

    public double CheckRange(double value) => double.IsFinite(value) ? value : throw new OverflowException(string.Create(
        CultureInfo.InvariantCulture,
        $"The sum of frequency^{K}, or its upper bound, is past 1.8e308, the most that a double holds. " +
        $"Use a smaller k, or EstimateTopKeys."));

    // Every F with |mean - F| ≤ √(k·n·F^(2 - 1/k) / (s·delta)). A sample's variance is at most k·F1·F(2k-1), and F(2k-1) is at
    // most Fk^(2 - 1/k).
    private (double Lower, double Upper) ByChebyshev(double mean, long items)
    {
        // In logarithms, where the condition reads |mean/F - 1| ≤ Slack(F), and nothing overflows.
        double logMean = Math.Log(CheckRange(mean));
        double logScale = (Math.Log(K) + Math.Log(items) - Math.Log(Samples) - Math.Log(Delta)) / 2;
        double Slack(double log) => Math.Exp(logScale - (log / (2 * K)));

        double lower = Bisection.Edge(good: 0, bad: logMean, log => Math.Exp(logMean - log) - 1 > Slack(log));
        double upper = Bisection.Edge(good: Math.Log(double.MaxValue) + 1, bad: logMean, log => 1 - Math.Exp(logMean - log) > Slack(log));
        return (Math.Exp(lower), Math.Exp(upper));
    }

    // Below k = 1 a sample lies between 0 and n, so its variance is at most F1·Fk, and its tails are no heavier than those of a variable
    // that is either 0 or n (Hoeffding, 1963, theorem 1). The bounds hold every F for which the relative entropy between the shares mean /
    // n and F / n is at most ln(2/delta) / s.
    private (double Lower, double Upper) ByHoeffding(double mean, long items)
    {
        double seen = Math.Min(1, mean / items);
        double most = (Math.Log(2) - Math.Log(Delta)) / Samples;
        bool IsRuledOut(double share) => Term(seen, share) + Term(1 - seen, 1 - share) > most;
        static double Term(double p, double q) => p == 0 ? 0 : p * Math.Log(p / q);

        return (items * Bisection.Edge(good: 0, bad: seen, IsRuledOut), items * Bisection.Edge(good: 1, bad: seen, IsRuledOut));
    }
}
