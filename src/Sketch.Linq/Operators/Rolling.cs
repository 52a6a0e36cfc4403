using Sketch.Linq.Execution;

namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the last so many items, after every step and once more for a remainder at the end.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="size">The items in a window: a multiple of the step, and at most 10,000 steps.</param>
    /// <param name="step">The items between windows, or null for windows that don't overlap.</param>
    /// <returns>A query whose measures give a deferred sequence of windows. It keeps one sketch per step of a window.</returns>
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
    /// <param name="size">The length of a window: a multiple of the step, and with the lateness at most 10,000 steps.</param>
    /// <param name="step">The time between windows, or null for windows that don't overlap.</param>
    /// <param name="allowedLateness">How far behind the latest timestamp an item may be, and still be sure of its own window.</param>
    /// <returns>A query whose measures give a deferred sequence of windows. It keeps one sketch per step of a window.</returns>
    /// <remarks>
    /// A window is emitted once an item is stamped the lateness past its end. An item whose step has closed is counted in
    /// <see cref="WindowEstimate{TPosition}.LateItems"/>. A gap in time gives one empty window, and the rest are skipped.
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

    /// <summary>Estimates the items that arrived in the last so much time, at each step of a clock and when the source ends.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <param name="source">The items, which may be endless.</param>
    /// <param name="size">The length of a window: a multiple of the step, and at most 10,000 steps.</param>
    /// <param name="step">The time between windows, a millisecond or more, or null for windows that don't overlap.</param>
    /// <param name="timeProvider">The clock, or null for the system's.</param>
    /// <returns>A query whose measures give a deferred sequence of windows, which goes on while the source is idle.</returns>
    /// <remarks>Steps count from the start of the pass. Nothing queues for a slow consumer: the source is held back.</remarks>
    /// <example><code>events.Rolling(TimeSpan.FromMinutes(5), TimeSpan.FromSeconds(10)).EstimateDistinct(e => e.User)</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is too short, or they don't fit each other.</exception>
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
