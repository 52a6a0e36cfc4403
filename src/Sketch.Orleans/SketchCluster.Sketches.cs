namespace Sketch.Orleans;

public sealed partial class SketchCluster
{
    /// <summary>Reads each bucket that overlaps a range of time, as for a chart.</summary>
    /// <param name="name">The name that was published to.</param>
    /// <param name="start">The range's first instant.</param>
    /// <param name="end">The first instant after the range.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The buckets in order, with no gaps: one without items is an exact 0.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The range is empty, has over 20,000 buckets, or starts in an expired one.</exception>
    /// <inheritdoc cref="ReadAsync(string, CancellationToken)"/>
    public Task<IReadOnlyList<WindowEstimate<DateTimeOffset>>> ReadSeriesAsync(
        string name, DateTimeOffset start, DateTimeOffset end, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).SeriesAsync(BucketRange.Between(start, end), cancellationToken);

    /// <summary>Reads the merged sketch of all time, to unite it with others or to keep it.</summary>
    /// <returns>The bytes for <see cref="DistinctSketch{T}.FromBytes"/> or <see cref="F2Sketch{T}.FromBytes"/>.</returns>
    /// <example><code>var users = DistinctSketch&lt;long&gt;.FromBytes(await cluster.ReadSketchAsync("users"));</code></example>
    /// <exception cref="InvalidOperationException">The name is a count, which has no sketch.</exception>
    /// <inheritdoc cref="ReadAsync(string, CancellationToken)"/>
    public Task<byte[]> ReadSketchAsync(string name, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).SketchAsync(null, cancellationToken);

    /// <summary>Reads the merged sketch of the buckets that overlap a range of time.</summary>
    /// <param name="name">The name that was published to.</param>
    /// <param name="start">The range's first instant.</param>
    /// <param name="end">The first instant after the range.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <exception cref="ArgumentOutOfRangeException">The range is empty, or its first bucket has expired.</exception>
    /// <inheritdoc cref="ReadSketchAsync(string, CancellationToken)"/>
    public Task<byte[]> ReadSketchAsync(
        string name, DateTimeOffset start, DateTimeOffset end, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).SketchAsync(BucketRange.Between(start, end), cancellationToken);
}
