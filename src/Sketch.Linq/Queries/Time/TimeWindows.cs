using Sketch.Linq.Queries;

namespace Sketch.Linq;

/// <summary>Windows on a calendar, and how far to trust the items' times. Change a setting with <c>with</c>.</summary>
/// <example>
/// <code>
/// hits.Rolling(h => h.Time, TimeWindows.Days(berlin) with { AllowedLateness = TimeSpan.FromMinutes(1) }).EstimateDistinct(h => h.UserId)
/// </code>
/// </example>
public sealed partial record TimeWindows
{
    private const int MostDays = 3_000_000;

    private TimeWindows(StepGrid grid, int panes) => (Grid, Panes) = (grid, panes);

    internal StepGrid Grid { get; }

    internal int Panes { get; }

    internal WindowSize Size => new(Grid.Length, Panes);

    /// <summary>Creates windows of a fixed length, aligned to the Unix epoch.</summary>
    /// <param name="size">The length of a window: a multiple of the step, and at most 10,000 steps.</param>
    /// <param name="step">The time between windows, or null for windows that don't overlap.</param>
    /// <param name="zone">Aligns them to its standard offset, as for hours in India, and labels them. Null is UTC.</param>
    /// <returns>The windows, with the default settings.</returns>
    /// <remarks>The length never changes, so for days that follow a zone's summer time, use <see cref="Days"/>.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is not positive, or they don't fit each other.</exception>
    public static TimeWindows Of(TimeSpan size, TimeSpan? step = null, TimeZoneInfo? zone = null)
    {
        WindowSize window = WindowSize.OfTime(size, step);
        return new(new FixedGrid(window.Step, zone ?? TimeZoneInfo.Utc), window.Panes);
    }

    /// <summary>Creates windows of local days. A day starts at the first instant of its date, whatever its length.</summary>
    /// <param name="zone">Whose calendar it is.</param>
    /// <param name="size">The days in a window: a multiple of the step, and at most 10,000 steps.</param>
    /// <param name="step">The days between windows, counted from 1 January 1970, or null for windows that don't overlap.</param>
    /// <returns>The windows, with the default settings.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="zone"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is out of range, or they don't fit each other.</exception>
    public static TimeWindows Days(TimeZoneInfo zone, int size = 1, int? step = null) =>
        OfDates(zone, size, step, daysEach: 1, days => new DayGrid(zone, days, new DateOnly(1970, 1, 1).DayNumber));

    /// <summary>Creates windows of local weeks.</summary>
    /// <param name="zone">Whose calendar it is.</param>
    /// <param name="firstDay">The day that a week starts on.</param>
    /// <param name="size">The weeks in a window: a multiple of the step, and at most 10,000 steps.</param>
    /// <param name="step">The weeks between windows, counted from the first of 1970, or null for windows that don't overlap.</param>
    /// <inheritdoc cref="Days"/>
    public static TimeWindows Weeks(TimeZoneInfo zone, DayOfWeek firstDay = DayOfWeek.Monday, int size = 1, int? step = null) =>
        firstDay is >= DayOfWeek.Sunday and <= DayOfWeek.Saturday
            ? OfDates(
                zone,
                size,
                step,
                daysEach: 7,
                weeks => new DayGrid(zone, 7 * weeks, new DateOnly(1970, 1, 1 + (((int)firstDay + 3) % 7)).DayNumber))
            : throw new ArgumentOutOfRangeException(nameof(firstDay), firstDay, "firstDay must be a day of the week.");

    /// <summary>Creates windows of local months.</summary>
    /// <param name="zone">Whose calendar it is.</param>
    /// <param name="size">The months in a window: a multiple of the step, and at most 10,000 steps.</param>
    /// <param name="step">The months between windows, or null for windows that don't overlap. Quarters and years start in January.</param>
    /// <inheritdoc cref="Days"/>
    public static TimeWindows Months(TimeZoneInfo zone, int size = 1, int? step = null) =>
        OfDates(zone, size, step, daysEach: 31, months => new MonthGrid(zone, months));

    /// <summary>Names the steps and the windows in stored bytes. The settings are left out, as they may change between runs.</summary>
    internal string Describe() => FormattableString.Invariant($"{Panes} steps of {Grid.Describe()}");

    private static TimeWindows OfDates(TimeZoneInfo zone, int size, int? step, int daysEach, Func<int, StepGrid> grid)
    {
        ArgumentNullException.ThrowIfNull(zone);
        WindowSize window = WindowSize.OfItems(size, step);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, MostDays / daysEach);
        return new(grid((int)window.Step), window.Panes);
    }
}
