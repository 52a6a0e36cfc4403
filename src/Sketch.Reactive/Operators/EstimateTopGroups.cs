namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Finds the groups with the most distinct keys, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.EstimateTopGroups{TSource, TGroup, TKey}(IEnumerable{TSource}, Func{TSource, TGroup}, Func{TSource, TKey}, int, int, double, TopGroupsOptions{TGroup, TKey})"/>
    public static IObservable<IReadOnlyList<KeyEstimate<TGroup>>> EstimateTopGroups<TSource, TGroup, TKey>(
        this IObservable<TSource> source,
        Func<TSource, TGroup> groupSelector,
        Func<TSource, TKey> keySelector,
        int count,
        int samples = Defaults.PairSamples,
        double delta = Defaults.Delta,
        TopGroupsOptions<TGroup, TKey>? options = null) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.EstimateTopGroups(groupSelector, keySelector, count, samples, delta, options));
}
