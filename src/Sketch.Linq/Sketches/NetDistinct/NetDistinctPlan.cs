namespace Sketch.Linq.Sketches.NetDistinct;

/// <summary>The size of a <see cref="NetDistinctCounter"/>.</summary>
/// <remarks>Each row of its grid has <paramref name="Buckets"/> cells, and every key goes to all of the witness rows.</remarks>
internal sealed record NetDistinctPlan(Accuracy Accuracy, int Buckets, int Witnesses) : ISketchPlan<NetDistinctCounter>
{
    /// <summary>The relative standard error times √buckets: √(6·ln 2) / π, from the Fisher information of a bucket.</summary>
    public const double ErrorFactor = 0.6492;

    private const int MinBuckets = 64;

    /// <summary>The most keys, present or cancelled, that are counted exactly. Their table is no larger than four rows.</summary>
    public int ExactLimit { get; } = 1 << int.Log2(Buckets);

    public long MaxBytes => (long)BytesFor(Buckets, Witnesses);

    public static NetDistinctPlan For(Accuracy accuracy)
    {
        // The estimate's logarithm is close to normal, and ln(1 + epsilon) is the nearer of its two limits.
        double spread = Math.Max(1, ErrorFactor * Normal.TwoSidedQuantile(accuracy.Delta));
        double BucketsFor(double epsilon) => Math.Max(MinBuckets, Math.Ceiling(Math.Pow(spread / Math.Log(1 + epsilon), 2)));

        // The normal approximation fails below 1/epsilon keys, where two keys in one cell already break the bounds. That has at most this
        // chance in a witness row, and a third of it in the levels. Enough witnesses keep the chance of it in all rows under delta/2.
        double shared = 1 / (2 * spread * spread);
        int witnesses = (int)Math.Max(1, Math.Ceiling((Math.Log(accuracy.Delta) + Math.Log(1.5)) / Math.Log(shared)) - 1);

        MemoryLimit.Check(accuracy, epsilon => BytesFor(BucketsFor(epsilon), witnesses));
        return new(accuracy, (int)BucketsFor(accuracy.Epsilon), witnesses);
    }

    public NetDistinctCounter Create() => new(this);

    private static double BytesFor(double buckets, double witnesses) => sizeof(ulong) * buckets * (CellGrid.Levels + witnesses);
}
