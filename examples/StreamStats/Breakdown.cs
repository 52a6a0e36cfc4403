using Examples.Common;
using Examples.Common.Tables;
using Sketch.Linq;

namespace StreamStats;

internal enum Period
{
    Hour,
    Day,
    Week,
    Month,
}

/// <summary>The count and the distinct keys of one group, one period, or one group in one period.</summary>
internal sealed record Slice(DateTimeOffset? Start, DateTimeOffset? End, string? Group, long Count, Figure Distinct);

/// <summary>The column of the times, how to read them, and the periods to sort them into.</summary>
internal sealed record Calendar(string Column, Timestamps Timestamps, Period Per, TimeZoneInfo Zone)
{
    /// <summary>A file is history: its lines may come in any order, and today's date says nothing about them.</summary>
    public TimeWindows Windows => Per switch
    {
        Period.Hour => TimeWindows.Of(TimeSpan.FromHours(1), zone: Zone),
        Period.Day => TimeWindows.Days(Zone),
        Period.Week => TimeWindows.Weeks(Zone),
        _ => TimeWindows.Months(Zone),
    } with
    {
        AllowedLateness = Timeout.InfiniteTimeSpan,
        MaxAhead = null,
    };
}

/// <summary>A result for each group, each period, or both, from one pass.</summary>
internal sealed record Breakdown(string Key, string? By, Calendar? Calendar)
{
    // The library allows as many periods.
    private const int MostGroups = 1_000_000;

    private sealed record Item(string Key, string Group, DateTimeOffset Time);

    public string Label(Input input) => $"Column {Key} of {input}{(By is null ? "" : $", by {By}")}"
        + (Calendar is null ? "" : $", per {$"{Calendar.Per}".ToLowerInvariant()} in {Calendar.Zone.Id}");

    public Slice[] Gather(Input input, double epsilon, double delta, ulong seed, bool exact)
    {
        IEnumerable<Item> items = Items(input);
        List<Item>? kept = exact ? [.. items] : null;
        items = kept ?? items;

        // Without --by, all rows are of one group.
        var measure = new MeasureBuilder<Item>().PerKey(
            item => item.Group,
            group => group.Count().Zip(group.EstimateDistinct(item => item.Key, epsilon, delta, new() { Seed = seed })),
            options: new() { MaxGroups = MostGroups });
        Slice[] slices;
        try
        {
            slices = Calendar is null
                ? [.. Slices(null, null, items.Measure(_ => measure))]
                : [.. items.Rolling(item => item.Time, Calendar.Windows).Measure(_ => measure)
                    .SelectMany(period => Slices(period.Start, period.End, period.Value))];
        }
        catch (InvalidOperationException limit) when (limit.Source == "Sketch.Linq")
        {
            throw new InputException($"There are more than {MostGroups:N0} groups or periods. Choose a coarser --by or --per.");
        }

        return kept is null ? slices : [.. WithTruths(slices, kept)];
    }

    private static IEnumerable<Slice> WithTruths(Slice[] slices, List<Item> items)
    {
        DateTimeOffset?[] starts = [.. slices.Select(slice => slice.Start).Distinct()];
        Dictionary<(DateTimeOffset?, string), int> truths = items
            .DistinctBy(item => (StartOf(item), item.Group, item.Key)).CountBy(item => (StartOf(item), item.Group)).ToDictionary();
        return slices.Select(slice => slice with { Distinct = slice.Distinct with { Truth = truths[(slice.Start, slice.Group ?? "")] } });

        DateTimeOffset? StartOf(Item item) => starts[Array.BinarySearch(starts, item.Time) is var at && at >= 0 ? at : ~at - 1];
    }

    private IEnumerable<Slice> Slices(DateTimeOffset? start, DateTimeOffset? end, IReadOnlyDictionary<string, (long, Estimate)> groups) =>
        groups.Select(group => new Slice(start, end, By is null ? null : group.Key, group.Value.Item1, new(group.Value.Item2, null)))
            .OrderByDescending(slice => slice.Distinct.Estimate.Value)
            .ThenBy(slice => slice.Group, StringComparer.Ordinal);

    private IEnumerable<Item> Items(Input input)
    {
        using var progress = new Progress();
        Column[] columns = [new("--column", Key), Named("--by", By), Named("--time", Calendar?.Column) with { IsTime = true }];
        foreach ((string[] values, Line line) in input.Rows(columns))
        {
            progress.Add(1);
            yield return new Item(values[0], values[1], Calendar?.Timestamps.Parse(values[2], line) ?? default);
        }

        static Column Named(string flag, string? name) => name is null ? new(flag) { IsOptional = true } : new(flag, name);
    }
}
