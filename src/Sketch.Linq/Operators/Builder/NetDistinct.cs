namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateNetDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, Estimate> EstimateNetDistinct<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.NetDistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        ArgumentNullException.ThrowIfNull(weightSelector);
        NetDistinctPlan plan = NetDistinctPlan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return Weighted(nameof(EstimateNetDistinct), keySelector, weightSelector, hasher, options, plan, Read, Codecs.Of(plan));
    }
}
