namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public Measure<TSource, Estimate> EstimateF2<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        F2(keySelector, Required(weightSelector), new(epsilon, delta), options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, F2Options{TKey})"/>
    public Measure<TSource, Estimate> EstimateF2<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        F2(keySelector, weightSelector: null, new(epsilon, delta), options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource}(IEnumerable{TSource}, double, double, F2Options{TSource})"/>
    public Measure<TSource, Estimate> EstimateF2(
        double epsilon = Defaults.F2Epsilon, double delta = Defaults.Delta, F2Options<TSource>? options = null) =>
        EstimateF2(Itself, epsilon, delta, options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, F2Sketch<TKey>> ToF2Sketch<TKey>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        KeptF2(keySelector, Required(weightSelector), new(epsilon, delta), options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToF2Sketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, F2Sketch<TKey>> ToF2Sketch<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        KeptF2(keySelector, weightSelector: null, new(epsilon, delta), options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToF2Sketch{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public Measure<TSource, F2Sketch<TSource>> ToF2Sketch(
        double epsilon = Defaults.F2Epsilon, double delta = Defaults.Delta, SketchOptions<TSource>? options = null) =>
        ToF2Sketch(Itself, epsilon, delta, options);

    private Measure<TSource, Estimate> F2<TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long>? weightSelector, Accuracy accuracy, F2Options<TKey>? options)
    {
        string name = options?.ChosenAlgorithm ?? nameof(EstimateF2);
        if (options?.ChosenAlgorithm is null)
        {
            F2Plan standard = F2Plan.For(accuracy);
            return With(standard, Codecs.Of(standard));
        }

        return options.Algorithm == F2Algorithm.TugOfWar
            ? With(TugOfWarPlan.For(accuracy, options.Seed))
            : throw Unknown(options.Algorithm, nameof(options));

        Measure<TSource, Estimate> With<TSketch>(ISketchPlan<TSketch> plan, SketchCodec<TSketch>? codec = null)
            where TSketch : HashSink, IBudgeted, IEstimating<TSketch> =>
            Weighted(name, keySelector, weightSelector, SketchOptions<TKey>.HasherOf(options), options, plan, Read, codec);
    }

    private Measure<TSource, F2Sketch<TKey>> KeptF2<TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long>? weightSelector, Accuracy accuracy, SketchOptions<TKey>? options) =>
        OfF2(keySelector, weightSelector, accuracy, options, static (copy, hasher) => new F2Sketch<TKey>(copy, hasher));

    /// <summary>Makes a measure that passes a copy of its F2 sketch to <paramref name="wrap"/>, to build a public result.</summary>
    private Measure<TSource, TValue> OfF2<TKey, TValue>(
        Func<TSource, TKey> keySelector,
        Func<TSource, long>? weightSelector,
        Accuracy accuracy,
        SketchOptions<TKey>? options,
        Func<F2Counter, KeyHasher<TKey>, TValue> wrap)
    {
        F2Plan plan = F2Plan.For(accuracy);
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return Weighted(
            nameof(ToF2Sketch), keySelector, weightSelector, hasher, options, plan, state => wrap(state.Clone(), hasher), Codecs.Of(plan));
    }
}
