namespace Sketch.Linq.Sketches.Count;

/// <summary>The size of an <see cref="AveragedMorris"/> sketch.</summary>
/// <param name="Accuracy">What its estimates promise.</param>
/// <param name="Groups">An odd number of means, of which the median is taken.</param>
/// <param name="PerGroup">The counters in a mean.</param>
/// <param name="Seed">The seed of the counters' random numbers.</param>
internal sealed record AveragedMorrisPlan(Accuracy Accuracy, int Groups, int PerGroup, ulong Seed) : ISketchPlan<AveragedMorris>
{
    public long MaxBytes => (long)Groups * MorrisGroup.Bytes;

    // A base-2 counter's variance is n(n - 1)/2. Counters take no memory of their own, but they do take time, so each is charged one byte
    // against the memory limit to keep their number in check.
    public static AveragedMorrisPlan For(Accuracy accuracy, ulong seed)
    {
        (int groups, int perGroup) = Copies.ForMedianOfMeans(accuracy, _ => 0.5, bytesPerCopy: 1);
        return new(accuracy, groups, perGroup, seed);
    }

    public AveragedMorris Create() => new(this);
}
