using Sketch.Linq.Execution;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    // Without this, a call that passes a length as new(...) or default would find two overloads.
    internal const int CalendarPriority = -1;

    /// <summary>Measures windows on a calendar, by the items' own timestamps.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="timestampSelector">
    /// Gives an item's time. C# converts a <see cref="DateTime"/> as local time unless its kind is UTC.
    /// </param>
    /// <param name="windows">The calendar, and how far to trust the timestamps.</param>
    /// <returns>A query whose measures give a deferred sequence of windows, whose edges carry the zone's offset.</returns>
    /// <remarks>Every item is in a window, or is counted as late or early in the next result.</remarks>
    /// <example><code>hits.Rolling(h => h.Time, TimeWindows.Days(berlin)).EstimateDistinct(h => h.UserId)</code></example>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">A setting needs a timer that the source lacks, or the lateness spans too many steps.</exception>
    [OverloadResolutionPriority(CalendarPriority)]
    public static EstimateQuery<TSource, IEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IEnumerable<TSource> source, Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows) =>
        EnumeratedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, windows, hasTimer: false)));

    /// <inheritdoc cref="Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeWindows)"/>
    [OverloadResolutionPriority(CalendarPriority)]
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source, Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows) =>
        AwaitedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, windows, hasTimer: true)));

    /// <param name="timeProvider">The clock that timestamps are checked against, and its timer.</param>
    /// <inheritdoc cref="Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeWindows)"/>
    [OverloadResolutionPriority(CalendarPriority)]
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, DateTimeOffset> timestampSelector,
        TimeWindows windows,
        TimeProvider timeProvider) =>
        AwaitedWindows<TSource, DateTimeOffset>(
            new(
                source,
                CalendarShape<TSource>.ByEventTime(timestampSelector, windows, hasTimer: true),
                timeProvider ?? throw new ArgumentNullException(nameof(timeProvider))));

    /// <summary>Measures windows on a calendar, in which an item's time is the wall clock's when it arrives.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="windows">The calendar and its settings.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>A query whose measures give a deferred sequence of windows.</returns>
    /// <remarks>Windows follow the wall clock when it is set. Those without items are emitted only with <c>IncludeEmpty</c>.</remarks>
    /// <example>
    /// <code>events.Rolling(TimeWindows.Days(berlin) with { ReportEvery = TimeSpan.FromSeconds(10) }).EstimateDistinct()</code>
    /// </example>
    /// <exception cref="ArgumentNullException">The source or the windows are null.</exception>
    /// <exception cref="ArgumentException">The windows have a lateness or an idle timeout, or a step under a millisecond.</exception>
    [OverloadResolutionPriority(CalendarPriority)]
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source, TimeWindows windows, TimeProvider? timeProvider = null) =>
        AwaitedWindows<TSource, DateTimeOffset>(new(source, CalendarShape<TSource>.ByClock(windows), timeProvider));
}
