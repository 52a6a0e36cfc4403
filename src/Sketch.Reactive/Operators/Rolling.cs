using System.Reactive.Concurrency;

namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IEnumerable{TSource}, long, long?)"/>
    public static EstimateQuery<TSource, IObservable<WindowEstimate<long>>> Rolling<TSource>(
        this IObservable<TSource> source, long size, long? step = null) =>
        ObservedWindows<TSource, long>(new(source, CountedShape<TSource>.Rolling(size, step)));

    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeSpan, TimeSpan?, TimeSpan)"/>
    public static EstimateQuery<TSource, IObservable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IObservable<TSource> source,
        Func<TSource, DateTimeOffset> timestampSelector,
        TimeSpan size,
        TimeSpan? step = null,
        TimeSpan allowedLateness = default) =>
        ObservedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, size, step, allowedLateness)));

    /// <param name="scheduler">The clock and its timer, or null for the default scheduler.</param>
    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IAsyncEnumerable{TSource}, TimeSpan, TimeSpan?, TimeProvider)"/>
    public static EstimateQuery<TSource, IObservable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IObservable<TSource> source, TimeSpan size, TimeSpan? step = null, IScheduler? scheduler = null) =>
        ObservedWindows<TSource, DateTimeOffset>(new(source, CountedShape<TSource>.Rolling(size, step), scheduler));

    /// <param name="scheduler">The clock and its timer.</param>
    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IAsyncEnumerable{TSource}, TimeSpan, TimeProvider)"/>
    public static EstimateQuery<TSource, IObservable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IObservable<TSource> source, TimeSpan size, IScheduler scheduler) =>
        source.Rolling(size, step: null, scheduler ?? throw new ArgumentNullException(nameof(scheduler)));

    private static EstimateQuery<TSource, IObservable<WindowEstimate<TPosition>>> ObservedWindows<TSource, TPosition>(
        Pipeline<TSource> pipeline) =>
        new(pipeline, static (query, measure) => SequenceSink.Run(query, measure, query.ToEstimate<TPosition>));
}
