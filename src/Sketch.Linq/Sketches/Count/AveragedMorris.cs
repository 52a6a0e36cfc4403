using Sketch.Linq.Sketches.Independence;
using Sketch.Linq.Statistics;

namespace Sketch.Linq.Sketches.Count;

/// <summary>The median of means of base-2 Morris counters.</summary>
internal sealed class AveragedMorris : ICountSink, IEstimating<AveragedMorris>
{
    private readonly AveragedMorrisPlan _plan;
    private readonly MorrisGroup[] _groups;
    private readonly double[] _merged;
    private readonly Func<int, double> _sumOfGroup;

    public AveragedMorris(AveragedMorrisPlan plan)
    {
        _plan = plan;
        _groups = [.. Enumerable.Range(0, plan.Groups).Select(group =>
            new MorrisGroup(plan.PerGroup, new RandomStream(RandomUse.CounterGroups + (uint)group, plan.Seed)))];
        _merged = new double[plan.Groups];
        _sumOfGroup = group => _groups[group].Sum + _merged[group];
    }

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
        double value = Copies.MedianOfMeans(_plan.Groups, _plan.PerGroup, _sumOfGroup);
        return value == 0 ? Estimate.Exact(0) : _plan.Accuracy.Around(value);
    }

    /// <summary>
    /// Adds each group's values, and leaves the counters alone. Sketches of one seed err together, which a merge of levels
    /// would turn into extra variance; but a sum's standard deviation is never more than the sum of its terms'.
    /// </summary>
    public void Merge(AveragedMorris other)
    {
        for (int group = 0; group < _merged.Length; group++)
        {
            _merged[group] += other._sumOfGroup(group);
        }
    }

    public void Clear()
    {
        Reseed(0);
        Array.Clear(_merged);
    }

    public void Reseed(ulong randomSeed) => Array.ForEach(_groups, group => group.Clear(randomSeed));
}
