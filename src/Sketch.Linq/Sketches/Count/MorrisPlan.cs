using Sketch.Linq.Keys;
using Sketch.Linq.Statistics;

namespace Sketch.Linq.Sketches.Count;

/// <summary>The scale of the default count sketch.</summary>
/// <param name="Accuracy">What its estimates promise.</param>
/// <param name="ExactLimit">It counts exactly this far, and grows by the inverse of this from there on.</param>
/// <param name="Seed">Chooses its coin tosses.</param>
internal sealed record MorrisPlan(Accuracy Accuracy, long ExactLimit, ulong Seed) : ISketchPlan<Morris>
{
    /// <summary>Beyond this a double can't hold a count exactly.</summary>
    public const long MaxExactLimit = 1L << 53;

    public MorrisScale Scale { get; } = new(1.0 / ExactLimit, ExactLimit);

    /// <summary>The random stream that a new counter starts on. It doesn't show the seed in clear.</summary>
    public ulong FirstStream { get; init; } = SplitMix.Hash(4, Seed);

    public long MaxBytes => 64;

    // The items needed to reach a value V are a sum of independent geometric gaps, with variance under a·V²/2 and no gap's
    // mean above a·V. Bernstein's inequality then bounds each tail by exp(-epsilon² / ((1 + epsilon)²·a)).
    public static MorrisPlan For(Accuracy accuracy, ulong seed)
    {
        double ratio = (1 + accuracy.Epsilon) / accuracy.Epsilon;
        double limit = Math.Ceiling(ratio * ratio * (Math.Log(2) - Math.Log(accuracy.Delta)));
        return new(accuracy, (long)Math.Min(limit, MaxExactLimit), seed);
    }

    public Morris Create() => new(this, level: 0, FirstStream);
}
