namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates the sum of the squares of the keys' total weights, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static IObservable<Estimate> EstimateF2<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, weightSelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the keys' squared frequencies, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static IObservable<Estimate> EstimateF2<TSource, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateF2(keySelector, epsilon, delta, options));

    /// <summary>Estimates F2, the sum of the items' squared frequencies, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateF2{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, double, F2Options{TKey})"/>
    public static IObservable<Estimate> EstimateF2<TSource>(
        this IObservable<TSource> source,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        F2Options<TSource>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateF2(epsilon, delta, options));
}
