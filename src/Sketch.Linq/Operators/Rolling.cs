namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>
    /// Estimates windows of the last <paramref name="size"/> items. It gives a result after each step, and one more at the end if the
    /// source stops partway through a step.
    /// </summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="size">The number of items in a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The number of items by which the window moves, or null for windows that don't overlap.</param>
    /// <returns>A query whose measures give a deferred sequence of windows. Its memory has a limit, however many items come.</returns>
    /// <example><code>hits.Rolling(size: 10_000, step: 1000).EstimateDistinct(h => h.Ip)</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is not positive, or they don't fit each other.</exception>
    public static EstimateQuery<TSource, IEnumerable<WindowEstimate<long>>> Rolling<TSource>(
        this IEnumerable<TSource> source, long size, long? step = null) =>
        EnumeratedWindows<TSource, long>(new(source, CountedShape<TSource>.Rolling(size, step)));

    /// <inheritdoc cref="Rolling{TSource}(IEnumerable{TSource}, long, long?)"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<long>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source, long size, long? step = null) =>
        AwaitedWindows<TSource, long>(new(source, CountedShape<TSource>.Rolling(size, step)));

    /// <summary>Estimates windows of the items' own timestamps, aligned to the Unix epoch in UTC.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, roughly in order of time. They may be endless.</param>
    /// <param name="timestampSelector">
    /// Gives an item's time. C# converts a <see cref="DateTime"/> as local time unless its kind is UTC.
    /// </param>
    /// <param name="size">
    /// The length of a window: a multiple of the step. With the allowed lateness, it may span at most a million steps.
    /// </param>
    /// <param name="step">The time between windows, or null for windows that don't overlap.</param>
    /// <param name="allowedLateness">How far an item may lag behind the latest timestamp and still be sure to count in its window.</param>
    /// <returns>A query whose measures give a deferred sequence of windows. Its memory has a limit, however many items come.</returns>
    /// <remarks>
    /// A window is emitted once an item's timestamp is <paramref name="allowedLateness"/> past the window's end. An item whose step has
    /// already closed is counted only in <see cref="WindowEstimate{TPosition}.LateItems"/>. Of the empty windows in a gap between
    /// timestamps, only the first is emitted.
    /// </remarks>
    /// <example><code>hits.Rolling(h => h.Time, TimeSpan.FromDays(1)).EstimateDistinct(h => h.Ip)</code></example>
    /// <exception cref="ArgumentNullException">The source or the selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The size, step or lateness is out of range, or they don't fit each other.</exception>
    public static EstimateQuery<TSource, IEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IEnumerable<TSource> source,
        Func<TSource, DateTimeOffset> timestampSelector,
        TimeSpan size,
        TimeSpan? step = null,
        TimeSpan allowedLateness = default) =>
        EnumeratedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, size, step, allowedLateness)));

    /// <inheritdoc cref="Rolling{TSource}(IEnumerable{TSource}, Func{TSource, DateTimeOffset}, TimeSpan, TimeSpan?, TimeSpan)"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, DateTimeOffset> timestampSelector,
        TimeSpan size,
        TimeSpan? step = null,
        TimeSpan allowedLateness = default) =>
        AwaitedWindows<TSource, DateTimeOffset>(
            new(source, CalendarShape<TSource>.ByEventTime(timestampSelector, size, step, allowedLateness)));

    /// <summary>
    /// Estimates the items that arrived within the last <paramref name="size"/> of time, after each step and when the source ends.
    /// </summary>
    /// <param name="size">The length of a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The time between windows, a millisecond or more, or null for windows that don't overlap.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>A query whose measures give a deferred sequence of windows, which goes on while the source is idle.</returns>
    /// <remarks>
    /// Steps are timed from the start of the enumeration or subscription. No items are queued for a slow consumer: the source has to wait.
    /// </remarks>
    /// <example><code>events.Rolling(TimeSpan.FromMinutes(5), TimeSpan.FromSeconds(10)).EstimateDistinct(e => e.User)</code></example>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is too short, or they don't fit each other.</exception>
    /// <inheritdoc cref="Rolling{TSource}(IEnumerable{TSource}, long, long?)"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source, TimeSpan size, TimeSpan? step = null, TimeProvider? timeProvider = null) =>
        AwaitedWindows<TSource, DateTimeOffset>(new(source, CountedShape<TSource>.Rolling(size, step), timeProvider));

    /// <summary>Estimates the items that arrived in each period of a clock, and in the unfinished one when the source ends.</summary>
    /// <inheritdoc cref="Rolling{TSource}(IAsyncEnumerable{TSource}, TimeSpan, TimeSpan?, TimeProvider)"/>
    public static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<DateTimeOffset>>> Rolling<TSource>(
        this IAsyncEnumerable<TSource> source, TimeSpan size, TimeProvider timeProvider) =>
        source.Rolling(size, step: null, timeProvider ?? throw new ArgumentNullException(nameof(timeProvider)));

    private static EstimateQuery<TSource, IEnumerable<WindowEstimate<TPosition>>> EnumeratedWindows<TSource, TPosition>(
        Pipeline<TSource> pipeline) =>
        new(pipeline, static (query, measure) => SequenceDriver.Run(query, measure, query.ToEstimate<TPosition>));

    private static EstimateQuery<TSource, IAsyncEnumerable<WindowEstimate<TPosition>>> AwaitedWindows<TSource, TPosition>(
        Pipeline<TSource> pipeline) =>
        new(pipeline, static (query, measure) => AsyncDriver.Run(query, measure, query.ToEstimate<TPosition>));
}
