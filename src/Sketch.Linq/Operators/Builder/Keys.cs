namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateTopGroups{TSource, TGroup, TKey}(IEnumerable{TSource}, Func{TSource, TGroup}, Func{TSource, TKey}, int, int, double, TopGroupsOptions{TGroup, TKey})"/>
    public Measure<TSource, IReadOnlyList<KeyEstimate<TGroup>>> EstimateTopGroups<TGroup, TKey>(
        Func<TSource, TGroup> groupSelector,
        Func<TSource, TKey> keySelector,
        int count,
        int samples = Defaults.PairSamples,
        double delta = Defaults.Delta,
        TopGroupsOptions<TGroup, TKey>? options = null) =>
        Filtered(new TopGroupsMeasure<TSource, TGroup, TKey>(groupSelector, keySelector, count, samples, delta, options ?? new()));

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToKeySample{TSource, TKey, TValue}(IEnumerable{TSource}, Func{TSource, TKey}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}}, int, double, SketchOptions{TKey})"/>
    public Measure<TSource, KeySample<TKey, TValue>> ToKeySample<TKey, TValue>(
        Func<TSource, TKey> keySelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        int samples = Defaults.KeySamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        Filtered(new KeySampleMeasure<TSource, TKey, TValue>(
            keySelector ?? throw new ArgumentNullException(nameof(keySelector)),
            new(SketchOptions<TKey>.HasherWithoutAlgorithm(options), options?.JsonTypeInfo),
            Build(measure),
            Sampling.CheckSamples(samples),
            Accuracy.CheckDelta(delta),
            SketchOptions<TKey>.ParallelismOf(options)));

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, Frequencies<TKey>> EstimateFrequencies<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        Frequencies(keySelector, weightSelector: null, new(epsilon, delta), options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateFrequencies{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, Frequencies<TKey>> EstimateFrequencies<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        Frequencies(keySelector, Required(weightSelector), new(epsilon, delta), options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateFrequencies{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public Measure<TSource, Frequencies<TSource>> EstimateFrequencies(
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        EstimateFrequencies(Itself, epsilon, delta, options);

    private Measure<TSource, Frequencies<TKey>> Frequencies<TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long>? weightSelector, Accuracy accuracy, SketchOptions<TKey>? options) =>
        OfF2(keySelector, weightSelector, accuracy, options, (copy, hasher) =>
            new Frequencies<TKey>(copy, hasher, isSigned: weightSelector is not null));
}
