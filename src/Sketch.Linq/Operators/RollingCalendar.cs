namespace Sketch.Linq;

public static partial class SketchOperators
{
    // The TimeWindows overloads have a lower priority. Otherwise a call that passes its TimeSpan as new(...) or default is ambiguous.
    internal const int CalendarPriority = -1;

    /// <summary>Measures windows on a calendar, by the items' own timestamps.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="timestampSelector">
    /// Gives an item's time. C# converts a <see cref="DateTime"/> as local time unless its kind is UTC.
    /// </param>
    /// <param name="windows">The windows' length, step and time zone, and how late or how far ahead a timestamp may be.</param>
    /// <returns>A query whose measures give a deferred sequence of windows, whose edges carry the zone's offset.</returns>
    /// <remarks>Every item is in a window, or is counted as late or early in the next result.</remarks>
    /// <example><code>hits.Rolling(h => h.Time, TimeWindows.Days(berlin)).EstimateDistinct(h => h.UserId)</code></example>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">
    /// A setting needs a timer, which a query over an <c>IEnumerable</c> doesn't have. Or the allowed lateness spans too many steps.
    /// </exception>
    [OverloadResolutionPriority(CalendarPriority)]
    public static EstimateQuery<TSource, IEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IEnumerable<TSource> source, Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows) =>
        EnumeratedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, windows, hasTimer: false)));

    /// <inheritdoc cref="Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeWindows)"/>
    [OverloadResolutionPriority(CalendarPriority)]
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source, Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows) =>
        source.Rolling(timestampSelector, windows, TimeProvider.System);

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

    /// <summary>Measures windows on a calendar, by the wall-clock time at which each item arrives.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="windows">The calendar and its settings.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>A query whose measures give a deferred sequence of windows.</returns>
    /// <remarks>If the wall clock is changed, the windows follow it. Empty windows are emitted only with <c>IncludeEmpty</c>.</remarks>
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
