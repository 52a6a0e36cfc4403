namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>A measure of the estimate, which is null for no items.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public Measure<TSource, Estimate?> EstimateQuantile(
        Func<TSource, double> valueSelector, double quantile, double epsilon = Defaults.QuantileEpsilon)
    {
        CheckQuantile(quantile, nameof(quantile));
        return Quantiles<Estimate?>(valueSelector, epsilon, sketch => sketch.Count == 0 ? null : sketch.At(quantile, place: 0));
    }

    /// <summary>Estimates several quantiles, from one sketch.</summary>
    /// <param name="quantiles">One or more quantiles from 0 to 1, such as 0.5 for the median. They are copied during this call.</param>
    /// <returns>A measure of an estimate for each quantile, in the same order. The list is empty for no items.</returns>
    /// <example><code>w.EstimateQuantiles(h => h.Milliseconds, [0.5, 0.95, 0.99])</code></example>
    /// <exception cref="ArgumentException"><paramref name="quantiles"/> is empty.</exception>
    /// <inheritdoc cref="SketchOperators.EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public Measure<TSource, IReadOnlyList<Estimate>> EstimateQuantiles(
        Func<TSource, double> valueSelector, IEnumerable<double> quantiles, double epsilon = Defaults.QuantileEpsilon)
    {
        ArgumentNullException.ThrowIfNull(quantiles);
        double[] all = [.. quantiles];
        Array.ForEach(all, quantile => CheckQuantile(quantile, nameof(quantiles)));
        return all.Length > 0
            ? Quantiles<IReadOnlyList<Estimate>>(valueSelector, epsilon, sketch => sketch.Count == 0 ? [] : [.. all.Select(sketch.At)])
            : throw new ArgumentException("Pass at least one quantile, as in [0.5, 0.99].", nameof(quantiles));
    }

    private static void CheckQuantile(double quantile, string parameter)
    {
        if (quantile is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(
                parameter, quantile, "A quantile is a share of the items, from 0 to 1. For the 95th percentile, pass 0.95.");
        }
    }

    private Measure<TSource, TValue> Quantiles<TValue>(
        Func<TSource, double> valueSelector, double epsilon, Func<QuantileSketch, TValue> read) =>
        Filtered(new QuantileMeasure<TSource, TValue>(valueSelector, new(epsilon), read) { Parallelism = Parallelism.Any });
}
