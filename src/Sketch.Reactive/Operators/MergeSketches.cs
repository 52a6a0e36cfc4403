namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <summary>Merges sketches into a new one, and emits it when the source completes.</summary>
    /// <inheritdoc cref="SketchOperators.MergeSketches{TSketch}(IEnumerable{TSketch})"/>
    public static IObservable<TSketch> MergeSketches<TSketch>(this IObservable<TSketch> source)
        where TSketch : class, IMergeableSketch<TSketch> =>
        FinalSink.Run(source, MergedSketch<TSketch>.Measure);
}
