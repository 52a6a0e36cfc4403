namespace Sketch.Linq.Sketches.Count;

/// <summary>A Morris scale for counters with few levels, and the bounds that a level gives.</summary>
internal sealed class CompactScale(int top, int exactLimit, double delta)
{
    private readonly double _confidence = Accuracy.ConfidenceAt(delta);
    private readonly (double Low, double High) _factors = BoundFactors(1.0 / exactLimit, delta);

    /// <summary>The last level, which a counter never leaves.</summary>
    public int Top { get; } = top;

    public MorrisScale Scale { get; } = new(1.0 / exactLimit, exactLimit);

    /// <summary>The finest scale on which the top level's lower bound is above <paramref name="maxCount"/>, if there is one.</summary>
    public static CompactScale? For(int top, long maxCount, double delta)
    {
        bool Reaches(double exactLimit) => new CompactScale(top, (int)exactLimit, delta).Read(top).LowerBound > maxCount;

        // This scale is coarse enough for any count that fits a long, yet its top level's value is far from overflowing.
        int coarsest = Math.Max(2, top / 256);
        return Reaches(coarsest) ? new(top, (int)Bisection.Edge(good: coarsest, bad: top + 0.5, Reaches), delta) : null;
    }

    public Estimate Read(int level)
    {
        if (level <= Scale.ExactLimit && level < Top)
        {
            return Estimate.Exact(level);
        }

        // The count is enough to have reached this level, and not enough to have reached the next.
        double value = Scale.ValueOf(level);
        double upper = level == Top ? double.PositiveInfinity : _factors.High * Scale.ValueOf(level + 1);
        return new(value, Math.Min(value, Math.Max(level, _factors.Low * value)), upper, _confidence);
    }

    // The number of items that it takes to reach a level is a sum of geometric gaps, none with a mean above a times the level's
    // value, where a is the growth. So it is beyond λ times that value with probability at most exp(-(λ - 1 - ln λ) / a), on either
    // side (Janson, "Tail bounds for sums of geometric and exponential variables").
    private static (double Low, double High) BoundFactors(double growth, double delta)
    {
        double needed = growth * (Math.Log(2) - Math.Log(delta));
        bool IsRare(double logFactor) => Math.Exp(logFactor) - 1 - logFactor >= needed;
        return (Math.Exp(Bisection.Edge(good: -needed - 1, bad: 0, IsRare)), Math.Exp(Bisection.Edge(good: 10, bad: 0, IsRare)));
    }
}
