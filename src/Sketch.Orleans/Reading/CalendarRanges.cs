using System.Numerics;

namespace Sketch.Orleans.Reading;

/// <summary>The windows of a calendar that a series asks for: one for each step that overlaps a range, ending with that step.</summary>
internal sealed class CalendarRanges
{
    public CalendarRanges(TimeWindows windows, DateTimeOffset start, DateTimeOffset end)
    {
        ArgumentNullException.ThrowIfNull(windows);
        BucketRange.Between(start, end);
        Windows = ClusterSupport.WindowsBetween(windows, start, end, steps => Reader.RequireShortSeries(steps, "windows"));
    }

    public (DateTimeOffset Start, DateTimeOffset End)[] Windows { get; }

    /// <summary>Refuses windows that begin or end inside a bucket, because a bucket's sketch can't be split.</summary>
    public void RequireWholeBuckets(string name, Layout layout, string parameter)
    {
        DateTimeOffset[] cuts = [.. Windows.SelectMany(window => new[] { window.Start, window.End })
            .Where(edge => layout.StartOf(layout.BucketOf(edge)) != edge)];
        if (cuts is [DateTimeOffset cut, ..])
        {
            var bucket = new TimeSpan(cuts.Aggregate(layout.BucketTicks, (ticks, edge) =>
                (long)BigInteger.GreatestCommonDivisor(ticks, (edge - DateTimeOffset.UnixEpoch).Ticks)));
            throw new ArgumentException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A window's edge, {cut:yyyy-MM-dd HH:mm:ss.FFFFFFF zzz}, is inside a bucket of '{name}', which has {layout}. ") +
                (bucket.Ticks < TimeSpan.TicksPerSecond ? "Use windows of whole seconds." : $"Publish to a name with Bucket = {bucket}."),
                parameter);
        }
    }
}
