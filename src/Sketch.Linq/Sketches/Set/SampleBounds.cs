namespace Sketch.Linq.Sketches.Set;

/// <summary>
/// Bounds from a random sample, which hold however few keys it caught. They invert the inequality of Zubkov and Serov (2013):
/// for a binomial X, P(X ≤ k) lies between Φ(r(k)) and Φ(r(k + 1)), where r is the signed root of twice the deviance.
/// </summary>
internal static class SampleBounds
{
    /// <summary>
    /// The size of a set of which <paramref name="count"/> keys were sampled, each with the chance <paramref name="rate"/>.
    /// </summary>
    public static Estimate OfSize(int count, double rate, double delta)
    {
        double quantile = Normal.TwoSidedQuantile(delta);
        double value = count / rate;
        double lower = count <= 1 ? count
            : Bisection.Edge(good: (count - 1) / rate, bad: count, size => IsPlausible(count - 1, size, rate, quantile));

        // The search for the upper bound starts from a size that is beyond even the Poisson bound.
        double upper = Bisection.Edge(
            good: (count + 1) / rate, bad: 4 * (count + 1 + (quantile * quantile)) / rate,
            size => IsPlausible(count + 1, size, rate, quantile));
        return new(value, Math.Max(count, Math.Floor(lower)), Math.Ceiling(upper), Accuracy.ConfidenceAt(delta));
    }

    /// <summary>The share of a set that has some property, when <paramref name="hits"/> of its sampled keys do.</summary>
    public static Estimate OfShare(int hits, int sampled, Accuracy accuracy)
    {
        double quantile = Normal.TwoSidedQuantile(accuracy.Delta);
        double lower = hits <= 1 ? 0 : Edge(hits - 1, 0);
        double upper = hits + 1 >= sampled ? 1 : Edge(hits + 1, 1);
        return new((double)hits / Math.Max(1, sampled), lower, upper, accuracy.Confidence);

        double Edge(double k, double far) => Bisection.Edge(good: k / sampled, far, share => IsPlausible(k, sampled, share, quantile));
    }

    /// <summary>Caps an estimate by <paramref name="ceiling"/>, the estimate of something that is known to be no smaller.</summary>
    public static Estimate AtMost(Estimate own, Estimate? ceiling) => ceiling is { } most && Narrows(most, own) ? Least(own, most) : own;

    public static bool Narrows(Estimate ceiling, Estimate own) => ceiling.Value < own.Value || ceiling.UpperBound < own.UpperBound;

    // A second upper bound is a second chance to miss. Taking the lesser lower bound too makes up for that, as both must then miss.
    public static Estimate Least(Estimate a, Estimate b) => new(
        Math.Min(a.Value, b.Value), Math.Min(a.LowerBound, b.LowerBound), Math.Min(a.UpperBound, b.UpperBound),
        Math.Min(a.Confidence, b.Confidence));

    /// <summary>seen · ln(seen / expected) + expected - seen, where <paramref name="excess"/> is expected - seen.</summary>
    public static double Deviance(double seen, double excess)
    {
        // The series takes over where the two terms would cancel.
        double x = excess / seen;
        return seen * (Math.Abs(x) < 1e-3 ? x * x * ((1.0 / 2) - (x / 3) + (x * x / 4)) : x - Math.Log(1 + x));
    }

    /// <summary>The binomial deviance: minus the logarithm of Chernoff's bound on a result this far from the mean.</summary>
    public static double Surprise(double successes, double trials, double chance)
    {
        double excess = (trials * chance) - successes;
        double ofFailures = trials > successes ? Deviance(trials - successes, -excess) : -excess;
        return (successes > 0 ? Deviance(successes, excess) : excess) + ofFailures;
    }

    private static bool IsPlausible(double successes, double trials, double chance, double quantile) =>
        2 * Surprise(successes, trials, chance) <= quantile * quantile;
}
