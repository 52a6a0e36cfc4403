namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// Estimates a key's weight from an F2 sketch, as the median of its signed counters (Charikar, Chen and Farach-Colton, 2002). The sketch
/// must be settled and must not change. Queries write nothing, so several threads may run them at once.
/// </summary>
/// <remarks>
/// A key's error in a row is distributed as that row's counters are (Ting, "Count-Min: optimal estimation and tight error bounds using
/// empirical error distributions", 2018). So if the share 2p of the counters is past a margin, a row is that far too high with the
/// chance p, and as often too low, and the median misses only if most rows do so on one side.
/// </remarks>
internal sealed class PointQuery(F2Counter counter, bool isSigned)
{
    private readonly long _least = isSigned ? -long.MaxValue : 0;
    private readonly long _margin = counter.IsDense ? MarginOf(counter.Dense, counter.Plan) : 0;

    /// <summary>The sketch's total absolute weight when this query was made. While that is unchanged, the query is valid.</summary>
    public long Spent { get; } = ((IBudgeted)counter).Budget.Spent;

    public Estimate Of(ulong hash)
    {
        if (!counter.IsDense)
        {
            return Estimate.Whole(counter.Table.Find(hash));
        }

        long median = counter.Dense.Median(hash);
        double confidence = counter.Plan.Accuracy.Confidence;
        if (Spent < 1L << 52)
        {
            return new(Math.Max(_least, median), Math.Max(_least, median - _margin), Math.Max(_least, median + _margin), confidence);
        }

        // At this size a double can't hold every whole number, so the bounds must be rounded outwards.
        (Int128 lower, Int128 upper) = (Int128.Max(_least, (Int128)median - _margin), Int128.Max(_least, (Int128)median + _margin));
        return Estimate.Between(Math.Max(_least, median), lower, upper) with { Confidence = confidence };
    }

    private static long MarginOf(SignSketch sketch, F2Plan plan)
    {
        long margin = 0;
        ulong[] sizes = ArrayPool<ulong>.Shared.Rent(plan.Width);
        for (int row = 0; row < plan.Rows; row++)
        {
            ReadOnlySpan<long> counters = sketch.Row(row);
            for (int at = 0; at < counters.Length; at++)
            {
                sizes[at] = (ulong)Math.Abs(counters[at]);
            }

            margin = Math.Max(margin, (long)Selection.At(sizes.AsSpan(0, plan.Width), plan.Width - plan.Outliers));
        }

        ArrayPool<ulong>.Shared.Return(sizes);
        return margin;
    }
}
