namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, int, double, SketchOptions{TKey})"/>
    public Measure<TSource, IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        int count,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        TopKeys(keySelector, Required(weightSelector), new(count, epsilon, options), count);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int, double, SketchOptions{TKey})"/>
    public Measure<TSource, IReadOnlyList<KeyEstimate<TKey>>> EstimateTopKeys<TKey>(
        Func<TSource, TKey> keySelector, int count, double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TKey>? options = null) =>
        TopKeys(keySelector, weightSelector: null, new(count, epsilon, options), count);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateTopKeys{TSource}(IEnumerable{TSource}, int, double, SketchOptions{TSource})"/>
    public Measure<TSource, IReadOnlyList<KeyEstimate<TSource>>> EstimateTopKeys(
        int count, double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TSource>? options = null) =>
        EstimateTopKeys(Itself, count, epsilon, options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public Measure<TSource, TopKeysSketch<TKey>> ToTopKeysSketch<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        KeptTopKeys(keySelector, Required(weightSelector), new(count: 1, epsilon, options));

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, SketchOptions{TKey})"/>
    public Measure<TSource, TopKeysSketch<TKey>> ToTopKeysSketch<TKey>(
        Func<TSource, TKey> keySelector, double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TKey>? options = null) =>
        KeptTopKeys(keySelector, weightSelector: null, new(count: 1, epsilon, options));

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToTopKeysSketch{TSource}(IEnumerable{TSource}, double, SketchOptions{TSource})"/>
    public Measure<TSource, TopKeysSketch<TSource>> ToTopKeysSketch(
        double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TSource>? options = null) =>
        ToTopKeysSketch(Itself, epsilon, options);

    private Measure<TSource, IReadOnlyList<KeyEstimate<TKey>>> TopKeys<TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long>? weightSelector, TopKeysPlan<TKey> plan, int count) =>
        Filtered(new TopKeysMeasure<TSource, TKey, IReadOnlyList<KeyEstimate<TKey>>>(
            keySelector, weightSelector, plan, state => plan.Top(state, count))
        {
            Listed = count,
        });

    private Measure<TSource, TopKeysSketch<TKey>> KeptTopKeys<TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long>? weightSelector, TopKeysPlan<TKey> plan) =>
        Filtered(new TopKeysMeasure<TSource, TKey, TopKeysSketch<TKey>>(
            keySelector, weightSelector, plan, state => TopKeysSketch<TKey>.CopyOf(plan, state)));
}
