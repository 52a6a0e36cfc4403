namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Gives the count, the distinct keys and F2 from one pass, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static IObservable<StreamProfile> EstimateProfile<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateProfile(keySelector, epsilon, delta, options));

    /// <summary>Gives the count, the distinct items and F2 from one pass, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateProfile{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double?, double, SketchOptions{TKey})"/>
    public static IObservable<StreamProfile> EstimateProfile<TSource>(
        this IObservable<TSource> source,
        double? epsilon = null,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateProfile(epsilon, delta, options));
}
