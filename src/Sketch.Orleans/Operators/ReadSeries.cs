namespace Sketch.Orleans;

// As instance methods, these would stop MapGet("/", cluster.ReadSeriesAsync) from compiling, which needs a method with no overload.
public static partial class ClusterSketchOperators
{
    /// <summary>Reads each window of a calendar, such as local days.</summary>
    /// <param name="cluster">The cluster.</param>
    /// <param name="name">The name that was published to.</param>
    /// <param name="windows">The calendar. Its edges must be those of buckets. Only its alignment, size and step matter.</param>
    /// <param name="start">The range's first instant.</param>
    /// <param name="end">The first instant after the range.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>A window for each step that overlaps the range, in order.</returns>
    /// <exception cref="ArgumentException">The name is not valid, or an edge is inside a bucket.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The range is empty, has over 20,000 steps, or needs an expired bucket.</exception>
    /// <exception cref="KeyNotFoundException">No publisher has used the name.</exception>
    public static Task<IReadOnlyList<WindowEstimate<DateTimeOffset>>> ReadSeriesAsync(
        this SketchCluster cluster, string name, TimeWindows windows, DateTimeOffset start, DateTimeOffset end,
        CancellationToken cancellationToken = default) =>
        ReaderOf(cluster, name).SeriesAsync(new CalendarRanges(windows, start, end), cancellationToken);

    /// <summary>Reads a measure of each window of a calendar, such as local days.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="name">The name that was published to with <c>Measure</c>.</param>
    /// <param name="measure">That measure, or some of its named parts.</param>
    /// <returns>A window for each step that overlaps the range, in order. Those that have not ended are partial.</returns>
    /// <example><code>await cluster.ReadSeriesAsync("shop", board, TimeWindows.Days(berlin), start, end);</code></example>
    /// <exception cref="ArgumentException">The name is not valid or holds another measure, or an edge is inside a bucket.</exception>
    /// <exception cref="NotSupportedException">The measure can't be merged or stored, or a silo lacks it or is too old.</exception>
    /// <inheritdoc cref="ReadSeriesAsync(SketchCluster, string, TimeWindows, DateTimeOffset, DateTimeOffset, CancellationToken)"/>
    public static Task<IReadOnlyList<WindowResult<DateTimeOffset, TValue>>> ReadSeriesAsync<TSource, TValue>(
        this SketchCluster cluster, string name, Measure<TSource, TValue> measure, TimeWindows windows, DateTimeOffset start,
        DateTimeOffset end, CancellationToken cancellationToken = default) =>
        ReaderOf(cluster, name).SeriesAsync(Lens.Of(measure), new CalendarRanges(windows, start, end), cancellationToken);

    private static Reader ReaderOf(SketchCluster cluster, string name) =>
        new((cluster ?? throw new ArgumentNullException(nameof(cluster))).Link, name);
}
