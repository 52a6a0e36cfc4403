namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Estimates each group of items on its own, and emits the dictionary when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.PerKey{TSource, TGroup}(IEnumerable{TSource}, Func{TSource, TGroup}, IEqualityComparer{TGroup})"/>
    public static EstimateQuery<TSource, IObservable<IReadOnlyDictionary<TGroup, Estimate>>> PerKey<TSource, TGroup>(
        this IObservable<TSource> source, Func<TSource, TGroup> groupSelector, IEqualityComparer<TGroup>? comparer = null) =>
        new(
            new Pipeline<TSource>(source, Shape: null).By(groupSelector, comparer, GroupOptions<TGroup>.Unlimited),
            (query, measure) => FinalSink.Run(source, query.Grouped<TGroup, Estimate>(measure)));
}
