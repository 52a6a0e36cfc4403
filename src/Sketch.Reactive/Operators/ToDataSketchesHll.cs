namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Sketches the distinct keys as Apache DataSketches' HLL would, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static IObservable<DataSketchesHll> ToDataSketchesHll<TSource, TKey>(
        this IObservable<TSource> source, Func<TSource, TKey> keySelector, int lgK = DataSketchesHll.DefaultLgK) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(keySelector, lgK));

    /// <summary>Sketches the distinct items as Apache DataSketches' HLL would, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.ToDataSketchesHll{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, int)"/>
    public static IObservable<DataSketchesHll> ToDataSketchesHll<TSource>(
        this IObservable<TSource> source, int lgK = DataSketchesHll.DefaultLgK) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.All.ToDataSketchesHll(lgK));
}
