namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates a quantile of the items' values, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static IObservable<Estimate?> EstimateQuantile<TSource>(
        this IObservable<TSource> source,
        Func<TSource, double> valueSelector,
        double quantile,
        double epsilon = Defaults.QuantileEpsilon) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateQuantile(valueSelector, quantile, epsilon));

    /// <summary>Estimates a quantile of numbers, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateQuantile{TSource}(IEnumerable{TSource}, Func{TSource, double}, double, double)"/>
    public static IObservable<Estimate?> EstimateQuantile(
        this IObservable<double> source, double quantile, double epsilon = Defaults.QuantileEpsilon) =>
        source.EstimateQuantile(Itself<double>.Selector, quantile, epsilon);
}
