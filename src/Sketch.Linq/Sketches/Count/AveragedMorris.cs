namespace Sketch.Linq.Sketches.Count;

/// <summary>Counts items with many base-2 Morris counters, and takes the median of their groups' means.</summary>
internal sealed class AveragedMorris(AveragedMorrisPlan plan) : ICountSink, IEstimating<AveragedMorris>
{
    private readonly MorrisGroup[] _groups = [.. Enumerable.Range(0, plan.Groups).Select(group =>
        new MorrisGroup(plan.PerGroup, new RandomStream(RandomUse.CounterGroups + (uint)group, plan.Seed)))];

    private readonly double[] _merged = new double[plan.Groups];

    // The delegate is cached so that a read allocates nothing.
    private Func<int, double> SumOfGroup => field ??= group => _groups[group].Sum + _merged[group];

    public void Add(long count)
    {
        foreach (MorrisGroup group in _groups)
        {
            group.Add(count);
        }
    }

    // The first item moves every counter, so only an empty sketch has a mean of 0.
    public Estimate Read()
    {
        double value = Copies.MedianOfMeans(plan.Groups, plan.PerGroup, SumOfGroup);
        return value == 0 ? Estimate.Exact(0) : plan.Accuracy.Around(value);
    }

    /// <summary>
    /// Adds the other sketch's group sums, and leaves the counters alone. Sketches with the same seed err in the same direction, so merging
    /// their levels would add variance. The standard deviation of a sum is at most the sum of its terms' deviations.
    /// </summary>
    public void Merge(AveragedMorris other)
    {
        for (int group = 0; group < _merged.Length; group++)
        {
            _merged[group] += other.SumOfGroup(group);
        }
    }

    public void Clear()
    {
        Reseed(0);
        Array.Clear(_merged);
    }

    public void Reseed(ulong randomSeed) => Array.ForEach(_groups, group => group.Clear(randomSeed));
}
