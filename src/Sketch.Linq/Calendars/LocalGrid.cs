namespace Sketch.Linq.Calendars;

/// <summary>
/// Steps that begin at times on the local clock. A time comes at the first instant that shows it or a later one, whatever the clocks do.
/// </summary>
internal abstract record LocalGrid(TimeZoneInfo Zone) : StepGrid(Zone)
{
    /// <summary>Names the steps, without the zone.</summary>
    protected abstract string Kind { get; }

    public sealed override string StoredName() => $"{Kind} in {Zone.Id}";

    public sealed override (StepGrid Grid, long Shift)? Recognize(string text, out string cause)
    {
        string lead = $"{Kind} in ";
        bool isOfKind = text.StartsWith(lead, StringComparison.Ordinal);
        TimeZoneInfo? zone = isOfKind ? ZoneNames.OfMachine.Find(text[lead.Length..], Zone) : null;
        cause = isOfKind && zone is null ? ZoneNames.Unknown : "";
        return zone is null ? null : (this with { Zone = zone }, 0);
    }

    public sealed override long StepOf(long ticks)
    {
        (long offset, long earlier) = (OffsetAt(ticks), OffsetAt(ticks - Day));
        long step = StepOfLocal(ticks + offset);

        // Clocks that have gone back show old times again, but the steps after those have begun.
        long last = earlier > offset ? StepOfLocal(ticks + earlier) : step;
        while (step < last && StartOf(step + 1) <= ticks)
        {
            step++;
        }

        return step;
    }

    public sealed override long StartOf(long step) =>
        Math.Clamp(InstantOf((long)Int128.Clamp(LocalStartOf(step), -Day, Calendar.LastTick + Day)), 0, Calendar.LastTick);

    public sealed override bool Exists(long step) =>
        StartOf(step) is long start && (start < StartOf(step + 1) || start == Calendar.LastTick);

    /// <param name="local">Ticks on the local clock, since the start of the year 1.</param>
    protected abstract long StepOfLocal(long local);

    protected abstract Int128 LocalStartOf(long step);

    protected static string TimeText(long ticks) => FormattableString.Invariant($"{new TimeSpan(ticks):c}");
}

/// <summary>Steps of so many hours or days on the local clock, of which the one numbered 0 begins at <paramref name="First"/>.</summary>
internal sealed record ClockGrid(TimeZoneInfo Zone, long Step, long First) : LocalGrid(Zone)
{
    public override long Length => Step;

    protected override string Kind => Step % Day != 0
        ? FormattableString.Invariant($"{Step / TimeSpan.TicksPerHour} hours from {TimeText(First % Day)}")
        : FormattableString.Invariant($"{Step / Day} days from {DateOnly.FromDayNumber((int)(First / Day)):O}")
            + (First % Day == 0 ? "" : $" {TimeText(First % Day)}");

    // All origins that give the same steps give the same numbers and text. The first from 1970 on is taken, if the calendar has one.
    public override StepGrid StartingAt(DateTime origin) =>
        origin.Ticks - (Calendar.Floor(origin.Ticks - DateTime.UnixEpoch.Ticks, Step) * Step) is var first && first <= Calendar.LastTick
            ? this with { First = first }
            : this with { First = origin.Ticks };

    protected override long StepOfLocal(long local) => Calendar.Floor(local - First, Step);

    protected override Int128 LocalStartOf(long step) => First + Math.BigMul(step, Step);
}

/// <summary>Steps of so many months, counted from the year 0, so that quarters and decades begin where they should.</summary>
/// <param name="Zone">Whose calendar it is.</param>
/// <param name="Months">The months in a step.</param>
/// <param name="FirstMonth">How many months after January of the year 0 step 0 begins.</param>
/// <param name="DayOfMonth">The day that steps begin on. In a shorter month it is the last.</param>
/// <param name="TimeOfDay">The ticks into that day.</param>
internal sealed record MonthGrid(TimeZoneInfo Zone, int Months, int FirstMonth = 0, int DayOfMonth = 1, long TimeOfDay = 0)
    : LocalGrid(Zone)
{
    private const int StartMonth = 12;
    private const int EndMonth = 12 * 10_000;

    public override long Length => Months * 28 * Day;

    protected override string Kind => (FirstMonth, DayOfMonth, TimeOfDay) == (0, 1, 0)
        ? FormattableString.Invariant($"{Months} months")
        : FormattableString.Invariant($"{Months} months from month {FirstMonth + 1} day {DayOfMonth} {TimeText(TimeOfDay)}");

    public override StepGrid StartingAt(DateTime origin) =>
        this with { FirstMonth = MonthOf(origin) % Months, DayOfMonth = origin.Day, TimeOfDay = origin.TimeOfDay.Ticks };

    protected override long StepOfLocal(long local)
    {
        int month = local < 0 ? StartMonth - 1 : local > Calendar.LastTick ? EndMonth : MonthOf(new(local));
        return Calendar.Floor(month - (local < StartIn(month) ? 1 : 0) - FirstMonth, Months);
    }

    protected override Int128 LocalStartOf(long step) => StartIn((int)Int128.Clamp(((Int128)step * Months) + FirstMonth, 0, EndMonth + 1));

    private static int MonthOf(DateTime time) => (12 * time.Year) + time.Month - 1;

    private long StartIn(int month)
    {
        (int year, int inYear) = (month / 12, (month % 12) + 1);
        return month < StartMonth ? -Day
            : month >= EndMonth ? Calendar.LastTick + 1 + ((DayOfMonth - 1 + month - EndMonth) * Day) + TimeOfDay
            : new DateTime(year, inYear, Math.Min(DayOfMonth, DateTime.DaysInMonth(year, inYear))).Ticks + TimeOfDay;
    }
}
