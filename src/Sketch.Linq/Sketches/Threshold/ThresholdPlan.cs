namespace Sketch.Linq.Sketches.Threshold;

/// <summary>The size of a <see cref="ThresholdTest"/>.</summary>
/// <remarks>The threshold is M, a number of distinct keys. Each copy has a hash function. With none, keys are counted exactly.</remarks>
internal sealed record ThresholdPlan(long Threshold, PolynomialHashes? Hashes, int VotesNeeded) : ISketchPlan<ThresholdTest>
{
    /// <summary>Thresholds up to this use an exact table of at most 32 KB. That covers M = 1 and 2, where the rates below fail.</summary>
    public const int ExactLimit = 1024;

    /// <summary>The greatest chance that a copy says yes to M/2 keys: 1 - (1 - 1/M)^(M/2), which tends to 0.393 from above.</summary>
    public const double LowRate = 0.4;

    /// <summary>The least chance that a copy says yes to 2M keys: 1 - (1 - 1/M)^2M, which is above 1 - 1/e².</summary>
    public const double HighRate = 0.8646;

    public long MaxBytes => 0;

    public string MergeRefusal => "The test of HasMoreDistinctThan doesn't merge.";

    public static ThresholdPlan For(long threshold, double delta, ulong seed)
    {
        if (threshold <= ExactLimit)
        {
            return new(threshold, null, 0);
        }

        (int copies, int needed) = Copies.ForVote(LowRate, HighRate, delta);
        return new(threshold, PolynomialHashes.Pairwise(copies, seed), needed);
    }

    public ThresholdTest Create() => new(this);
}
