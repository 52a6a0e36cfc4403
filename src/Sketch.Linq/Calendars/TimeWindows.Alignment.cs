namespace Sketch.Linq;

public sealed partial record TimeWindows
{
    /// <summary>Moves the steps so that one begins at a local time: days from 06:00, 30 days from a launch, or years from April.</summary>
    /// <param name="origin">A date and time on the clock of the windows' zone, in the past or the future.</param>
    /// <returns>The same windows and settings, on the moved steps. Items before the origin have windows too.</returns>
    /// <remarks>
    /// If the clocks skip a step's start, it begins when they jump. If they repeat its start, it begins the first time. Steps from the
    /// 29th, 30th or 31st begin on the last day of a shorter month. The origin overrides the first day of <see cref="Weeks"/>.
    /// </remarks>
    /// <example><code>var shifts = TimeWindows.Hours(berlin, size: 8).StartingAt(new DateTime(2026, 1, 1, 6, 0, 0));</code></example>
    /// <exception cref="ArgumentException">
    /// The origin's kind is UTC and the zone is another, or the windows are cumulative and their steps would no longer fit the periods.
    /// </exception>
    public TimeWindows StartingAt(DateTime origin) => origin.Kind != DateTimeKind.Utc || Grid.Zone.HasSameRules(TimeZoneInfo.Utc)
        ? WithGrid(Grid.StartingAt(origin), nameof(origin))
        : throw new ArgumentException(
            "origin is a time on the zone's own clock, and this one is in UTC. Convert it with TimeZoneInfo.ConvertTimeFromUtc, " +
            "or write it without a kind.",
            nameof(origin));

    /// <summary>Makes each window a running total, such as the month to date, daily. It keeps one total, however many steps pass.</summary>
    /// <param name="within">
    /// The periods that each start a new total, or null for one total from the first item's step. Their settings are ignored.
    /// </param>
    /// <returns>Windows that end with each step, with the same settings. Their measure must merge.</returns>
    /// <remarks>A step without items adds nothing, and has a window only with <see cref="IncludeEmpty"/>.</remarks>
    /// <example><code>var monthToDate = TimeWindows.Days(berlin).Cumulative(TimeWindows.Months(berlin));</code></example>
    /// <exception cref="ArgumentException">The periods slide or are cumulative, or one begins within a step.</exception>
    /// <exception cref="InvalidOperationException">These windows slide, or are cumulative already.</exception>
    public TimeWindows Cumulative(TimeWindows? within = null)
    {
        if (!IsTumbling)
        {
            throw new InvalidOperationException(
                "Cumulative says where windows start, and these slide or are cumulative already. Call it on windows of one step, " +
                "such as TimeWindows.Days(zone).");
        }

        return within is { IsTumbling: false }
            ? throw new ArgumentException(
                "within must be windows that don't overlap, such as TimeWindows.Months(zone). Leave out its step.", nameof(within))
            : WithGrid(new CumulativeGrid(Grid, within?.Grid), nameof(within));
    }

    /// <summary>Replaces cumulative windows by their periods, as the month to date is the unfinished month. Null means all time.</summary>
    internal TimeWindows? SoFar() =>
        Grid is not CumulativeGrid totals ? this : totals.Periods is null ? null : this with { Grid = totals.Periods };

    /// <summary>The first step whose window includes neither <paramref name="step"/> nor any earlier step.</summary>
    internal long FirstStepAfter(long step) => (Grid as CumulativeGrid)?.FirstStepAfter(step) ?? step + Steps;

    private TimeWindows WithGrid(StepGrid grid, string parameter) => (grid as CumulativeGrid)?.FindMisalignedPeriod() is { } start
        ? throw new ArgumentException(
            FormattableString.Invariant($"Each period of a cumulative window must begin with a step, and the one at {start:O} doesn't. ") +
            "Use steps that divide the periods, in the same zone, and give both the same StartingAt before Cumulative.",
            parameter)
        : this with { Grid = grid };
}
