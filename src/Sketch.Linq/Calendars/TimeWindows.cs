namespace Sketch.Linq;

/// <summary>Describes windows of time, and how to treat late or early items. Change settings by <c>with</c> or a With method.</summary>
/// <example>
/// <code>
/// hits.Rolling(h => h.Time, TimeWindows.Days(berlin) with { AllowedLateness = TimeSpan.FromMinutes(1) }).EstimateDistinct(h => h.UserId)
/// </code>
/// </example>
public sealed partial record TimeWindows
{
    private const int MostDays = 3_000_000;

    private TimeWindows(StepGrid grid, int steps)
    {
        Grid = grid;
        Steps = steps;
    }

    internal StepGrid Grid { get; private init; }

    internal int Steps { get; }

    internal WindowSize Size => new(Grid.Length, Steps);

    private bool IsTumbling => Steps == 1 && Grid is not CumulativeGrid;

    /// <summary>Creates windows of a fixed length, aligned to the Unix epoch.</summary>
    /// <param name="size">The length of a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The time between windows, or null for windows that don't overlap.</param>
    /// <param name="zone">The zone whose standard offset aligns the windows (as in India) and labels them. Null is UTC.</param>
    /// <returns>The windows, with the default settings.</returns>
    /// <remarks>The length never changes, so to follow a zone's summer time, use <see cref="Hours"/> or <see cref="Days"/>.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is not positive, or they don't fit each other.</exception>
    public static TimeWindows Of(TimeSpan size, TimeSpan? step = null, TimeZoneInfo? zone = null)
    {
        WindowSize window = WindowSize.OfTime(size, step);
        return new(new FixedGrid(window.Step, zone ?? TimeZoneInfo.Utc, zone?.BaseUtcOffset.Ticks ?? 0), window.Steps);
    }

    /// <summary>Creates windows of hours on the local clock, so that shifts begin at the same times all year.</summary>
    /// <param name="zone">The time zone whose clock the windows follow.</param>
    /// <param name="size">The hours in a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The hours between windows, counted from midnight, or null for windows that don't overlap. It divides 24.</param>
    /// <remarks>An hour that the clocks repeat makes its step longer, and one that they skip makes it shorter or leaves it out.</remarks>
    /// <inheritdoc cref="Days"/>
    public static TimeWindows Hours(TimeZoneInfo zone, int size = 1, int? step = null)
    {
        ArgumentNullException.ThrowIfNull(zone);
        WindowSize window = WindowSize.OfItems(size, step);
        return 24 % window.Step == 0
            ? new(new ClockGrid(zone, window.Step * TimeSpan.TicksPerHour, DateTime.UnixEpoch.Ticks), window.Steps)
            : throw new ArgumentOutOfRangeException(
                step is null ? nameof(size) : nameof(step),
                step ?? size,
                "Steps of hours begin at the same times every day, so a step must be 1, 2, 3, 4, 6, 8, 12 or 24. " +
                "Pass such a step, or use Days or Of.");
    }

    /// <summary>Creates windows of local days. A day starts at the first instant of its date, whatever its length.</summary>
    /// <param name="zone">The time zone whose calendar the windows follow.</param>
    /// <param name="size">The days in a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The days between windows, counted from 1 January 1970, or null for windows that don't overlap.</param>
    /// <returns>The windows, with the default settings.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="zone"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The size or the step is out of range, or they don't fit each other.</exception>
    public static TimeWindows Days(TimeZoneInfo zone, int size = 1, int? step = null) =>
        OfDates(zone, size, step, daysEach: 1, days => new ClockGrid(zone, days * TimeSpan.TicksPerDay, DateTime.UnixEpoch.Ticks));

    /// <summary>Creates windows of local weeks.</summary>
    /// <param name="zone">The time zone whose calendar the windows follow.</param>
    /// <param name="firstDay">The day that a week starts on.</param>
    /// <param name="size">The weeks in a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The weeks between windows, counted from the first of 1970, or null for windows that don't overlap.</param>
    /// <inheritdoc cref="Days"/>
    public static TimeWindows Weeks(TimeZoneInfo zone, DayOfWeek firstDay = DayOfWeek.Monday, int size = 1, int? step = null) =>
        firstDay is >= DayOfWeek.Sunday and <= DayOfWeek.Saturday
            ? OfDates(
                zone,
                size,
                step,
                daysEach: 7,
                weeks => new ClockGrid(zone, 7 * weeks * TimeSpan.TicksPerDay, DateTime.UnixEpoch.AddDays(((int)firstDay + 3) % 7).Ticks))
            : throw new ArgumentOutOfRangeException(nameof(firstDay), firstDay, "firstDay must be a day of the week.");

    /// <summary>Creates windows of local months.</summary>
    /// <param name="zone">The time zone whose calendar the windows follow.</param>
    /// <param name="size">The months in a window: a multiple of the step, and at most a million steps.</param>
    /// <param name="step">The months between windows, or null for windows that don't overlap. Quarters and years start in January.</param>
    /// <inheritdoc cref="Days"/>
    public static TimeWindows Months(TimeZoneInfo zone, int size = 1, int? step = null) =>
        OfDates(zone, size, step, daysEach: 31, months => new MonthGrid(zone, months));

    /// <summary>Names the steps and the windows in stored bytes. The settings are left out, as they may change between runs.</summary>
    internal string StoredName() => FormattableString.Invariant($"{Steps} steps of {Grid.StoredName()}");

    private static TimeWindows OfDates(TimeZoneInfo zone, int size, int? step, int daysEach, Func<int, StepGrid> grid)
    {
        ArgumentNullException.ThrowIfNull(zone);
        WindowSize window = WindowSize.OfItems(size, step);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, MostDays / daysEach);
        return new(grid((int)window.Step), window.Steps);
    }
}
