namespace Sketch.Linq.Live;

/// <summary>
/// The series that a scrape has shown and that have expired since. They report 0 for a while, because some listeners keep a series' last
/// value for ever. The caller must hold the gauge's lock.
/// </summary>
internal sealed class GoneSeries(int most, TimeProvider clock)
{
    // We can't tell which listener is scraping, so a single 0 would reach only one. This is twice the usual export interval.
    private static readonly TimeSpan ShownFor = TimeSpan.FromMinutes(2);

    private Tag[][] _shown = [];

    // The oldest come first, each with the time of the first scrape that missed it.
    private (Tag[] Tags, long Since)[] _gone = [];

    /// <summary>Notes a scrape of <paramref name="table"/>, and gives the tags that report 0 in it.</summary>
    public Tag[][] Scrape(SeriesTable table)
    {
        long now = clock.GetTimestamp();
        _gone =
        [
            .. _gone.Where(series => clock.GetElapsedTime(series.Since, now) < ShownFor)
                .Concat(_shown.Select(tags => (Tags: tags, Since: now)))
                .Where(series => table.Find(series.Tags) is null)
                .TakeLast(most),
        ];
        _shown = [.. table.All.Select(series => series.Tags)];
        return Array.ConvertAll(_gone, series => series.Tags);
    }
}
