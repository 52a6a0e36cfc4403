namespace Sketch.Linq.Sketches.Distinct;

/// <summary>The size of the default distinct sketch.</summary>
/// <param name="Accuracy">What its estimates promise.</param>
/// <param name="Precision">It has 2^Precision registers.</param>
internal sealed record DistinctPlan(Accuracy Accuracy, int Precision) : ISketchPlan<DistinctCounter>
{
    public const int MinPrecision = 4;

    /// <summary>The registers times the squared relative error, for t = 2 and d = 24 (Ertl, "ExaLogLog", EDBT 2025).</summary>
    public const double VarianceFactor = 0.1182;

    private const int LeastExactLimit = 32;

    // With few keys the error is a whole number of keys, which the normal approximation ignores. For a delta above this, its bounds are so
    // narrow that they can fall between two whole counts.
    private const double LooseDelta = 0.6;

    // Programs tend to ask for one accuracy again and again, and sizing costs more than a small query does.
    private static DistinctPlan? _last;

    /// <summary>The most keys that are counted exactly: a half-full table of them is as large as the registers.</summary>
    public int ExactLimit { get; } = Math.Max(LeastExactLimit, 1 << (Precision - 2));

    public long MaxBytes => (long)sizeof(uint) << Precision;

    private (int, double, double) Coarseness => (-Precision, Accuracy.Epsilon, Accuracy.Delta);

    public static DistinctPlan For(Accuracy accuracy) => _last is { } last && last.Accuracy == accuracy ? last : _last = Size(accuracy);

    /// <summary>The plan that a merge ends with. The order is total, so the result is the same for any order of merges.</summary>
    public static DistinctPlan Coarser(DistinctPlan a, DistinctPlan b) =>
        a.Coarseness.CompareTo(b.Coarseness) >= 0 ? a : b;

    public DistinctCounter Create() => new(this);

    /// <summary>
    /// Puts bounds around a dense estimate. A stored sketch brings its own precision, which may be too low for a loose delta. The bounds
    /// are then widened to at least one key on either side.
    /// </summary>
    public Estimate Around(double value)
    {
        Estimate promised = Accuracy.Around(value);
        return Accuracy.Delta > LooseDelta && Accuracy.Epsilon * ExactLimit < 1
            ? promised with { LowerBound = Math.Min(promised.LowerBound, value - 1), UpperBound = Math.Max(promised.UpperBound, value + 1) }
            : promised;
    }

    private static DistinctPlan Size(Accuracy accuracy)
    {
        double quantile = Normal.TwoSidedQuantile(accuracy.Delta);
        MemoryLimit.Check(accuracy, epsilon => sizeof(uint) * Math.Pow(2, PrecisionFor(epsilon)));
        return new(accuracy, (int)PrecisionFor(accuracy.Epsilon));

        // The estimate's logarithm is close to normal, and ln(1 + epsilon) is the nearer of its two limits.
        double PrecisionFor(double epsilon)
        {
            double margin = epsilon < 1e-8 ? epsilon : Math.Log(1 + epsilon);
            double registers = VarianceFactor * Math.Pow(quantile / margin, 2);

            // For a loose delta, count exactly up to 1/epsilon keys, from where an error of one key is within epsilon.
            double forExact = accuracy.Delta > LooseDelta && epsilon * LeastExactLimit < 1 ? 4 / epsilon : 0;
            return Math.Max(MinPrecision, Math.Ceiling(Math.Log2(Math.Max(registers, forExact))));
        }
    }
}
