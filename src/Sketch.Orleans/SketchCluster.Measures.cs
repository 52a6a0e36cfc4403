namespace Sketch.Orleans;

public sealed partial class SketchCluster
{
    /// <summary>Reads a measure of all time, which includes expired buckets.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="name">The name that was published to with <c>Measure</c>.</param>
    /// <param name="measure">That measure, or some of its named parts. Pass its <c>ToSummary()</c> to get the state.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The result, as merging the summaries of all of the items gives it.</returns>
    /// <exception cref="ArgumentException">The name is null, blank, too long or not plain text, or holds another measure.</exception>
    /// <exception cref="KeyNotFoundException">No publisher has used the name.</exception>
    /// <exception cref="InvalidOperationException">The name keeps no summary of all time.</exception>
    /// <exception cref="NotSupportedException">The measure can't be merged or stored, or a silo is too old for it.</exception>
    public Task<TValue> ReadAsync<TSource, TValue>(
        string name, Measure<TSource, TValue> measure, CancellationToken cancellationToken = default) =>
        new Reader(Link, name).AllTimeAsync(Lens.Of(measure), cancellationToken);

    /// <summary>Reads a measure of all the buckets that overlap a range of time.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="name">The name that was published to with <c>Measure</c>.</param>
    /// <param name="measure">That measure, or some of its named parts. Pass its <c>ToSummary()</c> to get the state.</param>
    /// <param name="start">The range's first instant.</param>
    /// <param name="end">The first instant after the range.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>The range, widened to whole buckets, and its result. It is partial if it has not ended.</returns>
    /// <exception cref="ArgumentException">The name is null, blank, too long or not plain text, or holds another measure.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The range is empty, or its first bucket has expired.</exception>
    /// <exception cref="KeyNotFoundException">No publisher has used the name.</exception>
    /// <exception cref="NotSupportedException">The measure can't be merged or stored, or a silo lacks it or is too old.</exception>
    public Task<WindowResult<DateTimeOffset, TValue>> ReadAsync<TSource, TValue>(
        string name, Measure<TSource, TValue> measure, DateTimeOffset start, DateTimeOffset end,
        CancellationToken cancellationToken = default) =>
        new Reader(Link, name).WindowAsync(Lens.Of(measure), BucketRange.Between(start, end), cancellationToken);
}
