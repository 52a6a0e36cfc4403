namespace Sketch.Linq.Sketches.Count;

/// <summary>The size of an <see cref="AveragedMorris"/> sketch.</summary>
/// <remarks>It takes the median of an odd number of means, each of <paramref name="PerGroup"/> counters.</remarks>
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
