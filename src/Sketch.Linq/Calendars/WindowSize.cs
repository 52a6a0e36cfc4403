namespace Sketch.Linq.Calendars;

/// <summary>The validated size of a window: the length of a step, in items or ticks, and the number of steps.</summary>
/// <remarks><paramref name="Lateness"/> is how long, in ticks, a step stays open after its end.</remarks>
internal readonly record struct WindowSize(long Step, int Steps, long Lateness = 0)
{
    public const int MaxSteps = 1_000_000;
    public const long MaxBytes = 4L << 30;

    /// <summary>Timers can't fire more often than this, so shorter steps would fall further and further behind the clock.</summary>
    public static readonly TimeSpan ShortestClockStep = TimeSpan.FromMilliseconds(1);

    /// <summary>How many steps can accept items at the same time, given the lateness.</summary>
    public int OpenSteps => Lateness == 0 ? 1 : (int)((Lateness - 1) / Step) + 2;

    public static WindowSize OfItems(long size, long? step) => Check(size, step ?? size, items => items);

    public static WindowSize OfClock(TimeSpan size, TimeSpan? step)
    {
        WindowSize window = OfTime(size, step);
        CheckClockStep(step ?? size, step is null ? nameof(size) : nameof(step));
        return window;
    }

    public static WindowSize OfEventTime(TimeSpan size, TimeSpan? step, TimeSpan allowedLateness)
    {
        WindowSize window = OfTime(size, step);
        if (allowedLateness < TimeSpan.Zero)
        {
            throw new ArgumentOutOfRangeException(nameof(allowedLateness), allowedLateness, "allowedLateness must be zero or more.");
        }

        return window.WithLateness(allowedLateness, nameof(allowedLateness));
    }

    public static TimeSpan CheckClockStep(TimeSpan step, string parameter) => step >= ShortestClockStep
        ? step
        : throw new ArgumentOutOfRangeException(parameter, step, $"{parameter} must be a millisecond or more.");

    public WindowSize WithLateness(TimeSpan lateness, string parameter) =>
        lateness.Ticks / Step + (lateness.Ticks % Step == 0 ? 0 : 1) <= MaxSteps - Steps
            ? this with { Lateness = lateness.Ticks }
            : throw new ArgumentOutOfRangeException(parameter, lateness, TooManySteps("size plus the allowed lateness"));

    public static WindowSize OfTime(TimeSpan size, TimeSpan? step) => Check(size.Ticks, (step ?? size).Ticks, TimeSpan.FromTicks);

    private static WindowSize Check<TUnit>(long size, long step, Func<long, TUnit> unit)
    {
        if (size <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(size), unit(size), "size must be more than zero.");
        }

        if (step <= 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(step), unit(step), "step must be more than zero. Leave it out for tumbling windows.");
        }

        if (size % step != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(step), unit(step), $"size ({unit(size)}) must be a whole multiple of step.");
        }

        return size / step <= MaxSteps
            ? new(step, (int)(size / step))
            : throw new ArgumentOutOfRangeException(nameof(step), unit(step), TooManySteps("size"));
    }

    private static string TooManySteps(string span) => FormattableString.Invariant(
        $"A window keeps a record of each step, so {span} may be at most {MaxSteps:N0} steps. Use a longer step.");
}
