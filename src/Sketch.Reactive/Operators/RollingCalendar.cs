using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;

namespace Sketch.Reactive;

public static partial class ObservableSketchOperators
{
    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeWindows)"/>
    [OverloadResolutionPriority(SketchOperators.CalendarPriority)]
    public static EstimateQuery<TSource, IObservable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IObservable<TSource> source, Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows) =>
        ObservedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, windows, hasTimer: true)));

    /// <param name="scheduler">The clock that timestamps are checked against, and its timer.</param>
    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeWindows)"/>
    [OverloadResolutionPriority(SketchOperators.CalendarPriority)]
    public static EstimateQuery<TSource, IObservable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IObservable<TSource> source, Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows, IScheduler scheduler) =>
        ObservedWindows<TSource, DateTimeOffset>(
            new(
                source,
                CalendarShape<TSource>.ByEventTime(timestampSelector, windows, hasTimer: true),
                scheduler ?? throw new ArgumentNullException(nameof(scheduler))));

    /// <param name="scheduler">The clock and its timer, or null for the default scheduler.</param>
    /// <inheritdoc cref="SketchOperators.Rolling{TSource}(IAsyncEnumerable{TSource}, TimeWindows, TimeProvider)"/>
    [OverloadResolutionPriority(SketchOperators.CalendarPriority)]
    public static EstimateQuery<TSource, IObservable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IObservable<TSource> source, TimeWindows windows, IScheduler? scheduler = null) =>
        ObservedWindows<TSource, DateTimeOffset>(new(source, CalendarShape<TSource>.ByClock(windows), scheduler));
}
