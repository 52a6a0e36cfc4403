namespace Sketch.Linq.Sketches.Quantiles;

/// <summary>Chooses the bucket width of a <see cref="QuantileSketch"/> for a relative error.</summary>
internal sealed class QuantilePlan(double epsilon) : ISketchPlan<QuantileSketch>
{
    // This epsilon needs 12 fraction bits, so the buckets of all doubles take 165 MiB. A 13th bit would pass a sketch's memory limit.
    private const double LeastEpsilon = 0.00025;

    public double Epsilon { get; } = epsilon is >= LeastEpsilon and < 1
        ? epsilon
        : throw new ArgumentOutOfRangeException(
            nameof(epsilon), epsilon,
            "epsilon is the relative error of a quantile's value, and must be at least 0.00025 and below 1. For exact values, sort them.");

    public LogBuckets Buckets { get; } = new(-Math.ILogB(epsilon));

    /// <summary>
    /// The size for values within a factor of 2^64 of each other. The size for all doubles would make the memory check refuse windows that
    /// fit real data many times over.
    /// </summary>
    public long MaxBytes => (64L * sizeof(long)) << Buckets.Bits;

    public QuantileSketch Create() => new(Buckets);
}
