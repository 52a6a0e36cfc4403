namespace Sketch.Linq.Sketches.Count;

/// <summary>The scale of the default count sketch.</summary>
/// <remarks>Counts up to <paramref name="ExactLimit"/> are exact. Each later level takes 1 + 1/ExactLimit times as many items.</remarks>
internal sealed record MorrisPlan(Accuracy Accuracy, long ExactLimit, ulong Seed) : ISketchPlan<Morris>
{
    /// <summary>Beyond this a double can't hold a count exactly.</summary>
    public const long MaxExactLimit = 1L << 53;

    /// <summary>The cap on the merge error, as a multiple of the value. At the cap, the bounds are 0 and infinity.</summary>
    public const double MostMergeError = 64;

    public MorrisScale Scale { get; } = new(1.0 / ExactLimit, ExactLimit);

    /// <summary>The random stream that a new counter starts on. It is hashed so that stored bytes don't show the seed.</summary>
    public ulong FirstStream { get; init; } = SplitMix.Hash(4, Seed);

    public long MaxBytes => 64;

    /// <summary>Orders plans for a merge, which ends with the plan for which this is greater.</summary>
    public (long, double, double) Coarseness => (-ExactLimit, Accuracy.Epsilon, Accuracy.Delta);

    // The items needed to reach a value V are a sum of independent geometric gaps, with variance under a·V²/2 and no gap's
    // mean above a·V. Bernstein's inequality then bounds each tail by exp(-epsilon² / ((1 + epsilon)²·a)).
    public static MorrisPlan For(Accuracy accuracy, ulong seed)
    {
        double ratio = (1 + accuracy.Epsilon) / accuracy.Epsilon;
        double limit = Math.Ceiling(ratio * ratio * (Math.Log(2) - Math.Log(accuracy.Delta)));
        return new(accuracy, (long)Math.Min(limit, MaxExactLimit), seed);
    }

    public Morris Create() => new(this, level: 0, FirstStream);

    /// <summary>The promised bounds, or wider ones once merges have added more variance than the promise has room for.</summary>
    public Estimate Around(double value, double mergeError)
    {
        Estimate promised = Accuracy.Around(value);
        if (mergeError == 0)
        {
            return promised;
        }

        // Applies the tail bound that sized the plan to the merged variance. Errors multiply, so the bound is on the estimate's logarithm,
        // whose mean is too low by spread²/2.
        double spread = double.Hypot(Scale.DeviationAt(value), mergeError) / value;
        double factor = Math.Exp((spread * Math.Sqrt(2 * (Math.Log(2) - Math.Log(Accuracy.Delta)))) + (spread * spread / 2));
        return promised with
        {
            LowerBound = Math.Min(promised.LowerBound, value / factor),
            UpperBound = Math.Max(promised.UpperBound, value * factor),
        };
    }
}
