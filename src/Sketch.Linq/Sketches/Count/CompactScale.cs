using Sketch.Linq.Statistics;

namespace Sketch.Linq.Sketches.Count;

/// <summary>A Morris scale for counters with few levels, and the bounds that a level gives.</summary>
internal sealed class CompactScale
{
    private readonly double _confidence;
    private readonly double _lowFactor;
    private readonly double _highFactor;

    // The items that it takes to reach a level are a sum of geometric gaps, none with a mean above a times the level's value.
    // So they are beyond λ times that value with probability at most exp(-(λ - 1 - ln λ) / a), on either side
    // (Janson, "Tail bounds for sums of geometric and exponential variables").
    private CompactScale(int top, int exactLimit, double delta)
    {
        (Top, Scale, _confidence) = (top, new MorrisScale(1.0 / exactLimit, exactLimit), Accuracy.ConfidenceAt(delta));
        double needed = Scale.Growth * (Math.Log(2) - Math.Log(delta));
        bool IsRare(double logFactor) => Math.Exp(logFactor) - 1 - logFactor >= needed;
        _lowFactor = Math.Exp(Bisection.Edge(good: -needed - 1, bad: 0, IsRare));
        _highFactor = Math.Exp(Bisection.Edge(good: 10, bad: 0, IsRare));
    }

    /// <summary>The last level, which a counter never leaves.</summary>
    public int Top { get; }

    public MorrisScale Scale { get; }

    /// <summary>The finest scale on which the top level's lower bound is above <paramref name="maxCount"/>, if there is one.</summary>
    public static CompactScale? For(int top, long maxCount, double delta)
    {
        bool Reaches(double exactLimit) => new CompactScale(top, (int)exactLimit, delta).Read(top).LowerBound > maxCount;

        // Coarse enough for any count that fits a long, and yet the top level's value is far from overflowing.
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
        double upper = level == Top ? double.PositiveInfinity : _highFactor * Scale.ValueOf(level + 1);
        return new(value, Math.Min(value, Math.Max(level, _lowFactor * value)), upper, _confidence);
    }
}
