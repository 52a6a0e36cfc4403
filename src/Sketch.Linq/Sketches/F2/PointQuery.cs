namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// Estimates a key's weight from an F2 sketch, as the median of its signed counters (Charikar, Chen and Farach-Colton, 2002). The sketch
/// must be settled and must not change. Several threads may run queries at once.
/// </summary>
/// <remarks>
/// A key's error in a row is distributed as that row's counters are (Ting, "Count-Min: optimal estimation and tight error bounds using
/// empirical error distributions", 2018). So if the share 2p of the counters is past a margin, a row is that far too high with the
/// chance p, and as often too low, and the median misses only if most rows do so on one side.
/// </remarks>
internal sealed class PointQuery(F2Counter counter, bool isSigned)
{
    private readonly long _least = isSigned ? -long.MaxValue : 0;

    // This is -1 until the first look-up. Threads that race to compute it all store the same value.
    private long _margin = -1;

    /// <summary>The sketch's total absolute weight when this query was made. While that is unchanged, the query is valid.</summary>
    public long Spent { get; } = ((IBudgeted)counter).Budget.Spent;

    public Estimate Of(ulong hash)
    {
        if (!counter.IsDense)
        {
            return Estimate.Whole(counter.Table.Find(hash));
        }

        long margin = Volatile.Read(ref _margin) is >= 0 and long known ? known : FindMargin(counter.Dense);
        long median = counter.Dense.Median(hash);
        double confidence = counter.Plan.Accuracy.Confidence;
        if (Spent < 1L << 52)
        {
            return new(Math.Max(_least, median), Math.Max(_least, median - margin), Math.Max(_least, median + margin), confidence);
        }

        // At this size a double can't hold every whole number, so the bounds must be rounded outwards.
        (Int128 lower, Int128 upper) = (Int128.Max(_least, (Int128)median - margin), Int128.Max(_least, (Int128)median + margin));
        return Estimate.Between(Math.Max(_least, median), lower, upper) with { Confidence = confidence };
    }

    // The widest margin of any row counts, so each row's search starts from the margin so far, and mostly ends there.
    private long FindMargin(SignSketch sketch)
    {
        long margin = 0;
        for (int row = 0; row < counter.Plan.Rows; row++)
        {
            margin = Cutoff.Find(sketch.Row(row), margin, mostAbove: counter.Plan.Outliers - 1);
        }

        Volatile.Write(ref _margin, margin);
        return margin;
    }
}
