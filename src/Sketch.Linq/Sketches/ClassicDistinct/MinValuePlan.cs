namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>
/// The least of d uniform numbers from 0 to M has the mean M / (d + 1), so M / minimum - 1 estimates d. The minima are averaged first,
/// because the inverse of one minimum has no mean. Pairwise independence doesn't determine how a minimum is distributed, so this needs an
/// ideal key hash.
/// </summary>
internal sealed class MinValuePlan(Accuracy accuracy, int groups, PolynomialHashes hashes) : MinimaPlan(hashes)
{
    public int PerGroup { get; } = hashes.Count / groups;

    // A minimum's relative variance is d / (d + 2), and the mean may be off by epsilon·d / (d + 1 + epsilon·d) of itself.
    // Together they ask for a factor of at most 4/3 · (1 + epsilon)².
    public static MinValuePlan For(Accuracy accuracy, ulong seed)
    {
        (int groups, int perGroup) = Copies.ForMedianOfMeans(accuracy, epsilon => 4.0 / 3 * (1 + epsilon) * (1 + epsilon), BytesPerCopy);
        return new(accuracy, groups, PolynomialHashes.Pairwise(groups * perGroup, seed));
    }

    public override Estimate Read(ulong[] minima)
    {
        double mean = Copies.MedianOfMeans(groups, PerGroup, group => Sum(minima.AsSpan(group * PerGroup, PerGroup)));
        return accuracy.Around(Math.Max(1, (Hashes.Prime / (mean + 1)) - 1));
    }

    private static double Sum(ReadOnlySpan<ulong> values)
    {
        double sum = 0;
        foreach (ulong value in values)
        {
            sum += (long)value;
        }

        return sum;
    }
}
