namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// Reads single keys' weights from an F2 sketch that stands still: the median of their signed counters (Charikar, Chen and
/// Farach-Colton, 2002). It writes nothing, so any thread may.
/// </summary>
/// <remarks>
/// A key's error in a row is distributed as that row's counters are (Ting, "Count-Min: optimal estimation and tight error bounds using
/// empirical error distributions", 2018). So if the share 2p of the counters is past a margin, a row is that far too high with the
/// chance p, and as often too low, and the median misses only if most rows do so on one side.
/// </remarks>
internal sealed class PointQuery
{
    private readonly F2Counter _counter;
    private readonly long _least;
    private readonly long _margin;

    /// <param name="counter">The sketch, settled.</param>
    /// <param name="isSigned">Whether a weight may be negative.</param>
    public PointQuery(F2Counter counter, bool isSigned)
    {
        (_counter, _least, Spent) = (counter, isSigned ? -long.MaxValue : 0, ((IBudgeted)counter).Budget.Spent);
        if (!counter.IsDense)
        {
            return;
        }

        F2Plan plan = counter.Plan;
        ulong[] sizes = ArrayPool<ulong>.Shared.Rent(plan.Width);
        for (int row = 0; row < plan.Rows; row++)
        {
            ReadOnlySpan<long> counters = counter.Dense.Row(row);
            for (int at = 0; at < counters.Length; at++)
            {
                sizes[at] = (ulong)Math.Abs(counters[at]);
            }

            _margin = Math.Max(_margin, (long)Selection.At(sizes.AsSpan(0, plan.Width), plan.Width - plan.Outliers));
        }

        ArrayPool<ulong>.Shared.Return(sizes);
    }

    /// <summary>The weight that the sketch had taken. While that stays the same, so does the sketch.</summary>
    public long Spent { get; }

    public Estimate Of(ulong hash)
    {
        if (!_counter.IsDense)
        {
            return Estimate.Whole(_counter.Table.Find(hash));
        }

        (long median, double confidence) = (_counter.Dense.Median(hash), _counter.Plan.Accuracy.Confidence);
        if (Spent < 1L << 52)
        {
            return new(Math.Max(_least, median), Math.Max(_least, median - _margin), Math.Max(_least, median + _margin), confidence);
        }

        // Here a double skips whole numbers, and the bounds must round outwards.
        (Int128 lower, Int128 upper) = (Int128.Max(_least, (Int128)median - _margin), Int128.Max(_least, (Int128)median + _margin));
        return Estimate.Between(Math.Max(_least, median), lower, upper) with { Confidence = confidence };
    }
}
