namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public Measure<TSource, Estimate> ApproxCount(
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        Where(predicate).ApproxCount(epsilon, delta, options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ApproxCount{TSource}(IEnumerable{TSource}, double, double, CountOptions)"/>
    public Measure<TSource, Estimate> ApproxCount(
        double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null) =>
        options?.Algorithm switch
        {
            null or CountAlgorithm.Morris => Counted(MorrisPlan.For(new(epsilon, delta), options?.Seed ?? 0), Read),
            CountAlgorithm.AveragedMorris => Filtered(new CountMeasure<TSource, AveragedMorris, Estimate>(
                "CountAlgorithm.AveragedMorris", AveragedMorrisPlan.For(new(epsilon, delta), options.Seed), Read, codec: null)),
            CountAlgorithm other => throw Unknown(other, nameof(options)),
        };

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToMorrisCounter{TSource}(IEnumerable{TSource}, Func{TSource, bool}, double, double, CountOptions)"/>
    public Measure<TSource, MorrisCounter> ToMorrisCounter(
        Func<TSource, bool> predicate,
        double epsilon = Defaults.CountEpsilon,
        double delta = Defaults.Delta,
        CountOptions? options = null) =>
        Where(predicate).ToMorrisCounter(epsilon, delta, options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToMorrisCounter{TSource}(IEnumerable{TSource}, double, double, CountOptions)"/>
    public Measure<TSource, MorrisCounter> ToMorrisCounter(
        double epsilon = Defaults.CountEpsilon, double delta = Defaults.Delta, CountOptions? options = null)
    {
        ulong seed = MorrisCounter.SeedOf(options);
        return Counted(CountBody.PlanFor(new(epsilon, delta), seed), state => new MorrisCounter(state.Clone(), seed));
    }

    private Measure<TSource, TValue> Counted<TValue>(MorrisPlan plan, Func<Morris, TValue> read) =>
        Filtered(new CountMeasure<TSource, Morris, TValue>(nameof(ApproxCount), plan, read, Codecs.Of(plan)));
}
