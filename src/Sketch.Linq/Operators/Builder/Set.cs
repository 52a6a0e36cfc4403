namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToSetSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, SetSketch<TKey>> ToSetSketch<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        SetPlan plan = SetPlan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SetSketch<TKey>.HasherOf(options);
        return Keyed(
            nameof(ToSetSketch), keySelector, hasher, options, plan, state => new SetSketch<TKey>(state.Clone(), hasher), Codecs.Of(plan));
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToSetSketch{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public Measure<TSource, SetSketch<TSource>> ToSetSketch(
        double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, SketchOptions<TSource>? options = null) =>
        ToSetSketch(Itself, epsilon, delta, options);
}
