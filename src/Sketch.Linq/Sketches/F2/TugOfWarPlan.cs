namespace Sketch.Linq.Sketches.F2;

/// <summary>The size of a <see cref="TugOfWar"/> sketch.</summary>
/// <param name="Accuracy">What its estimates promise.</param>
/// <param name="Groups">An odd number of means, of which the median is taken.</param>
/// <param name="Hashes">The same number of 4-wise independent functions for each group.</param>
internal sealed record TugOfWarPlan(Accuracy Accuracy, int Groups, PolynomialHashes Hashes) : ISketchPlan<TugOfWar>
{
    /// <summary>
    /// How many bits of a hash value are used, each as the sign for its own counter. Any four keys have independent uniform values, and so
    /// independent bits, which is all that the variance of a mean of squares needs. 56 counters fill vectors of any width.
    /// </summary>
    public const int SignsPerHash = 56;

    public int Counters => Hashes.Count * SignsPerHash;

    public int PerGroup => Counters / Groups;

    /// <summary>
    /// How many keys' weights are added up before the counters see them. Their table is at most twice the counters' size.
    /// </summary>
    public int GatheredKeys { get; } = (int)BitOperations.RoundUpToPowerOf2((uint)(Hashes.Count * SignsPerHash / 4));

    public long MaxBytes => sizeof(long) * (Counters + (4L * GatheredKeys));

    // A counter's square has the mean F2, and a variance of at most 2·F2².
    public static TugOfWarPlan For(Accuracy accuracy, ulong seed)
    {
        (int groups, int perGroup) = Copies.ForMedianOfMeans(accuracy, _ => 2, bytesPerCopy: 3 * sizeof(long));
        return new(accuracy, groups, PolynomialHashes.FourWise(groups * ((perGroup + SignsPerHash - 1) / SignsPerHash), seed));
    }

    public TugOfWar Create() => new(this);
}
