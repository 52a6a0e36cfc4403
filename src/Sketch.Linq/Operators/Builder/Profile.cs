namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public Measure<TSource, StreamProfile> EstimateProfile<TKey>(
        Func<TSource, TKey> keySelector, double? epsilon = null, double delta = Defaults.Delta, SketchOptions<TKey>? options = null)
    {
        F2Plan f2 = F2Plan.For(new(epsilon ?? Defaults.F2Epsilon, delta));
        var plan = new ProfilePlan(DistinctPlan.For(new(epsilon ?? Defaults.DistinctEpsilon, delta)), f2);
        return Keyed(
            nameof(EstimateProfile), keySelector, SketchOptions<TKey>.HasherWithoutAlgorithm(options), options, plan,
            static state => state.Read(), Codecs.Of(plan));
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateProfile{TSource}(IEnumerable{TSource}, double?, double, SketchOptions{TSource})"/>
    public Measure<TSource, StreamProfile> EstimateProfile(
        double? epsilon = null, double delta = Defaults.Delta, SketchOptions<TSource>? options = null) =>
        EstimateProfile(Itself, epsilon, delta, options);
}
