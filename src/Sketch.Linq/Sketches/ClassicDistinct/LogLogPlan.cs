namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>The size of a <see cref="LogLog"/> sketch, which has 2^Precision registers, and its bounds.</summary>
internal sealed record LogLogPlan(Accuracy Accuracy, int Precision) : ISketchPlan<LogLog>
{
    /// <summary>The relative standard error times √registers: √(ln²2 / 12 + π² / 6) (Durand and Flajolet, 2003).</summary>
    public const double ErrorFactor = 1.29806;

    // The skewness of the Gumbel distribution, which a register follows.
    private const double Skewness = 1.1396;
    private const int MinPrecision = 6;

    public int Registers => 1 << Precision;

    public long MaxBytes => Registers;

    public static LogLogPlan For(Accuracy accuracy)
    {
        double quantile = Normal.TwoSidedQuantile(accuracy.Delta);
        MemoryLimit.Check(accuracy, epsilon => Math.Pow(2, PrecisionFor(epsilon)));
        return new(accuracy, (int)PrecisionFor(accuracy.Epsilon));

        // The estimate's logarithm is a mean of registers, and so close to normal. The Cornish-Fisher term allows for its skew.
        double PrecisionFor(double epsilon)
        {
            double margin = epsilon < 1e-8 ? epsilon : Math.Log(1 + epsilon);
            double skew = Skewness * Math.Max(0, (quantile * quantile) - 1) / 6 * margin / (ErrorFactor * Math.Max(1, quantile));
            return Math.Max(MinPrecision, Math.Ceiling(2 * Math.Log2(ErrorFactor * (quantile + skew) / margin)));
        }
    }

    public LogLog Create() => new(this);

    /// <summary>
    /// Among a few keys, one pair that shares a register is a larger error than epsilon, and is likelier than delta. Such
    /// pairs are a Poisson number, so the upper bound makes room for them by Bernstein's inequality.
    /// </summary>
    public Estimate Around(double value)
    {
        Estimate estimate = Accuracy.Around(value);
        double surprise = Math.Log(2) - Math.Log(Accuracy.Delta);
        double hidden = (value * Math.Sqrt(surprise / Registers)) + (2 * surprise / 3);
        return value < Registers ? estimate with { UpperBound = Math.Max(estimate.UpperBound, value + hidden) } : estimate;
    }
}
