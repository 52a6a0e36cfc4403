namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateMoment{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, int, double, SketchOptions{TKey})"/>
    public Measure<TSource, Estimate> EstimateMoment<TKey>(
        Func<TSource, TKey> keySelector,
        double k,
        int samples = Defaults.MomentSamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        if (k is not (>= 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(k), k, "k is the power of the frequencies, and must be finite and 0 or more.");
        }

        if (samples is < 1 or > MomentPlan.MostSamples)
        {
            throw new ArgumentOutOfRangeException(
                nameof(samples), samples, "samples must be from 1 to 2,097,152, the most that fit the limit of 256 MiB for one sketch.");
        }

        Accuracy.CheckDelta(delta);
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return k switch
        {
            // F1 is the number of items, so use a Morris counter that always stays exact. The key is not needed, but the selector still
            // runs once per item, as it does for any other k.
            1 => (ReferenceEquals(keySelector, Itself) ? this : Where(item => keySelector(item) is var _))
                .Counted(new MorrisPlan(new(Defaults.CountEpsilon, delta), MorrisPlan.MaxExactLimit, hasher.Seed), Read),
            0 or 2 => SketchedMoment(keySelector, k, samples, delta, hasher, options),
            _ => Keyed(nameof(EstimateMoment), keySelector, hasher, options, new MomentPlan(k, samples, delta, hasher.Seed), Read),
        };
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateMoment{TSource}(IEnumerable{TSource}, double, int, double, SketchOptions{TSource})"/>
    public Measure<TSource, Estimate> EstimateMoment(
        double k, int samples = Defaults.MomentSamples, double delta = Defaults.Delta, SketchOptions<TSource>? options = null) =>
        EstimateMoment(Itself, k, samples, delta, options);

    // F0 and F2 have their own sketches, which are sized by epsilon and not by samples. The default number of samples maps to the default
    // epsilon, and four times as many halve it, just as they would halve the error of sampling.
    private Measure<TSource, Estimate> SketchedMoment<TKey>(
        Func<TSource, TKey> keySelector, double k, int samples, double delta, KeyHasher<TKey> hasher, SketchOptions<TKey>? options)
    {
        double epsilon = (k == 0 ? Defaults.DistinctEpsilon : Defaults.F2Epsilon) * Math.Sqrt((double)Defaults.MomentSamples / samples);
        var accuracy = new Accuracy(Math.Min(0.5, epsilon), delta);
        try
        {
            if (k == 0)
            {
                DistinctPlan distinct = DistinctPlan.For(accuracy);
                return Keyed(nameof(EstimateMoment), keySelector, hasher, options, distinct, Read, Codecs.Of(distinct));
            }

            F2Plan f2 = F2Plan.For(accuracy);
            return Keyed(nameof(EstimateMoment), keySelector, hasher, options, f2, Read, Codecs.Of(f2));
        }
        catch (ArgumentOutOfRangeException)
        {
            // The plan's own message would ask for another epsilon, which this operator doesn't take.
            throw new ArgumentOutOfRangeException(
                nameof(samples), samples, "At this delta, so many samples need more than 256 MiB. Use fewer, or a larger delta.");
        }
    }
}
