namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Computes any measure, or several, in one pass, and emits the result when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.Measure{TSource, TValue}(IEnumerable{TSource}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}})"/>
    public static IObservable<TValue> Measure<TSource, TValue>(
        this IObservable<TSource> source, Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure) =>
        FinalSink.Run(source, MeasureBuilder<TSource>.Build(measure));
}
