namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, DistinctOptions{TKey})"/>
    public Measure<TSource, Estimate> EstimateDistinct<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        DistinctOptions<TKey>? options = null)
    {
        var accuracy = new Accuracy(epsilon, delta);
        if (options?.ChosenAlgorithm is null)
        {
            return Filtered(new DistinctMeasure<TSource, TKey, Estimate>(
                nameof(EstimateDistinct), keySelector, SketchOptions<TKey>.HasherOf(options), DistinctPlan.For(accuracy),
                static sketch => sketch.Read())
            {
                OfCount = static count => Estimate.Exact(count),
                Parallelism = new(SketchOptions<TKey>.ParallelismOf(options)),
            });
        }

        return options.Algorithm switch
        {
            DistinctAlgorithm.Ams => With(AmsPlan.For(accuracy.Delta, options.Seed)),
            DistinctAlgorithm.MinValue => With(MinValuePlan.For(accuracy, options.Seed)),
            DistinctAlgorithm.KMinValues => With(KMinValuesPlan.For(accuracy, options.Seed)),
            DistinctAlgorithm.LogLog => With(LogLogPlan.For(accuracy)),
            DistinctAlgorithm other => throw Unknown(other, nameof(options)),
        };

        Measure<TSource, Estimate> With<TSketch>(ISketchPlan<TSketch> plan)
            where TSketch : HashSink, IEstimating<TSketch> =>
            Keyed(options.ChosenAlgorithm, keySelector, SketchOptions<TKey>.HasherOf(options), options, plan, Read);
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateDistinct{TSource}(IEnumerable{TSource}, double, double, DistinctOptions{TSource})"/>
    public Measure<TSource, Estimate> EstimateDistinct(
        double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, DistinctOptions<TSource>? options = null) =>
        EstimateDistinct(Itself, epsilon, delta, options);

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public Measure<TSource, DistinctSketch<TKey>> ToDistinctSketch<TKey>(
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.DistinctEpsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        DistinctPlan plan = DistinctPlan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return Filtered(new DistinctMeasure<TSource, TKey, DistinctSketch<TKey>>(
            nameof(ToDistinctSketch), keySelector, hasher, plan, state => new(state.Clone(), hasher))
        {
            Parallelism = new(SketchOptions<TKey>.ParallelismOf(options)),
        });
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.ToDistinctSketch{TSource}(IEnumerable{TSource}, double, double, SketchOptions{TSource})"/>
    public Measure<TSource, DistinctSketch<TSource>> ToDistinctSketch(
        double epsilon = Defaults.DistinctEpsilon, double delta = Defaults.Delta, SketchOptions<TSource>? options = null) =>
        ToDistinctSketch(Itself, epsilon, delta, options);

    // Unlike the other measures, this one buffers no keys, so that the source is not read past the key that decides the answer.
    internal Measure<TSource, bool> HasMoreDistinctThan<TKey>(
        Func<TSource, TKey> keySelector, long threshold, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        if (threshold < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(threshold), threshold, "threshold is a number of distinct keys, and must be 0 or more.");
        }

        ThresholdPlan plan = ThresholdPlan.For(threshold, Accuracy.CheckDelta(delta), options?.Seed ?? 0);
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return Filtered(
            new ItemMeasure<TSource, ThresholdTest, bool>(nameof(HasMoreDistinctThan), plan, Add, static test => test.IsExceeded));

        bool Add(ThresholdTest test, TSource item)
        {
            test.Add(hasher.Hash(keySelector(item)));
            return !test.IsExceeded;
        }
    }
}
