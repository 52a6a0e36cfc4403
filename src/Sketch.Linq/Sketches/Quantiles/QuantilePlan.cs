namespace Sketch.Linq.Sketches.Quantiles;

/// <summary>The buckets for an accuracy.</summary>
internal sealed class QuantilePlan : ISketchPlan<QuantileSketch>
{
    // That takes 12 bits, with which the buckets of all doubles take 165 MiB. One more would pass the limit of a sketch.
    private const double LeastEpsilon = 0.00025;

    public QuantilePlan(double epsilon) => (Epsilon, Buckets) = epsilon is >= LeastEpsilon and < 1
        ? (epsilon, new LogBuckets(-Math.ILogB(epsilon)))
        : throw new ArgumentOutOfRangeException(
            nameof(epsilon), epsilon,
            "epsilon is the relative error of a quantile's value, and must be at least 0.00025 and below 1. For exact values, sort them.");

    public double Epsilon { get; }

    public LogBuckets Buckets { get; }

    /// <summary>
    /// For values within a factor of 2^64. Counting all doubles would refuse windows that real data fits many times over.
    /// </summary>
    public long MaxBytes => (64L * sizeof(long)) << Buckets.Bits;

    public QuantileSketch Create() => new(Buckets);
}
