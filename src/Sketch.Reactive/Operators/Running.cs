using System.Reactive.Concurrency;

namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <inheritdoc cref="SketchOperators.Running{TSource}(IEnumerable{TSource}, long)"/>
    public static EstimateQuery<TSource, IObservable<Estimate>> Running<TSource>(this IObservable<TSource> source, long every = 1) =>
        Observed<TSource>(new(source, CountedShape<TSource>.Running(every)));

    /// <param name="scheduler">The clock and its timer, or null for the default scheduler.</param>
    /// <inheritdoc cref="SketchOperators.Running{TSource}(IAsyncEnumerable{TSource}, TimeSpan, TimeProvider)"/>
    public static EstimateQuery<TSource, IObservable<Estimate>> Running<TSource>(
        this IObservable<TSource> source, TimeSpan period, IScheduler? scheduler = null) =>
        Observed<TSource>(new(source, CountedShape<TSource>.Running(period), scheduler));

    private static EstimateQuery<TSource, IObservable<Estimate>> Observed<TSource>(Pipeline<TSource> pipeline) =>
        new(pipeline, static (query, measure) => SequenceSink.Run(query, measure, static (in result) => result.Value));
}
