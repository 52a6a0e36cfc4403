using System.Reactive.Linq;

namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates the number of rows in a join on equal keys, and emits the result when both sources have completed.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<Estimate> EstimateJoinSize<TSource, TOther, TKey>(
        this IObservable<TSource> source,
        IObservable<TOther> other,
        Func<TSource, TKey> keySelector,
        Func<TOther, TKey> otherKeySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        var join = new JoinSize<TSource, TOther, TKey>(source, other, keySelector, otherKeySelector, epsilon, delta, options);
        return FinalSink.Run(source, join.Left).Zip(FinalSink.Run(other, join.Right), join.Of);
    }

    /// <summary>Estimates the number of rows in a join on equal items, and emits the result when both sources have completed.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static IObservable<Estimate> EstimateJoinSize<TSource>(
        this IObservable<TSource> source,
        IObservable<TSource> other,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        source.EstimateJoinSize(other, item => item, item => item, epsilon, delta, options);
}
