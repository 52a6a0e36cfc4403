namespace Sketch.Linq.Calendars;

/// <summary>
/// Steps that begin at times on a zone's local clock. If the clocks skip such a time, the step begins when they jump. If they repeat the
/// time, the step begins at its first occurrence.
/// </summary>
internal abstract record LocalGrid(TimeZoneInfo Zone) : StepGrid(Zone)
{
    /// <summary>The part of the stored name that describes the steps, such as "3 months". The zone follows it.</summary>
    protected abstract string Kind { get; }

    public sealed override string StoredName() => $"{Kind} in {Zone.Id}";

    public sealed override (StepGrid Grid, long Shift)? Recognize(string text, out string cause)
    {
        string prefix = $"{Kind} in ";
        bool isOfKind = text.StartsWith(prefix, StringComparison.Ordinal);
        TimeZoneInfo? zone = isOfKind ? ZoneNames.OfMachine.Find(text[prefix.Length..], Zone) : null;
        cause = isOfKind && zone is null ? ZoneNames.Unknown : "";
        return zone is null ? null : (this with { Zone = zone }, 0);
    }

    public sealed override long StepOf(long ticks)
    {
        long offset = OffsetAt(ticks);
        long earlier = OffsetAt(ticks - Day);
        long step = StepOfLocal(ticks + offset);

        // After the clocks go back, the local time can point to a step that has already ended. Move on to the current step.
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

    /// <param name="local">A time on the local clock, in ticks since the start of the year 1.</param>
    protected abstract long StepOfLocal(long local);

    protected abstract Int128 LocalStartOf(long step);

    protected static string TimeText(long ticks) => FormattableString.Invariant($"{new TimeSpan(ticks):c}");
}

/// <summary>Steps of a whole number of local hours or days. Step 0 begins at the local time <paramref name="First"/>.</summary>
internal sealed record ClockGrid(TimeZoneInfo Zone, long Step, long First) : LocalGrid(Zone)
{
    public override long Length => Step;

    protected override string Kind => Step % Day != 0
        ? FormattableString.Invariant($"{Step / TimeSpan.TicksPerHour} hours from {TimeText(First % Day)}")
        : FormattableString.Invariant($"{Step / Day} days from {DateOnly.FromDayNumber((int)(First / Day)):O}")
            + (First % Day == 0 ? "" : $" {TimeText(First % Day)}");

    // Origins that are a whole number of steps apart must give the same step numbers and stored name. So the origin is replaced by the
    // first step boundary from 1970 on, unless that boundary is past the year 9999.
    public override StepGrid StartingAt(DateTime origin) =>
        origin.Ticks - (Calendar.Floor(origin.Ticks - DateTime.UnixEpoch.Ticks, Step) * Step) is var first && first <= Calendar.LastTick
            ? this with { First = first }
            : this with { First = origin.Ticks };

    protected override long StepOfLocal(long local) => Calendar.Floor(local - First, Step);

    protected override Int128 LocalStartOf(long step) => First + Math.BigMul(step, Step);
}

/// <summary>Steps of a whole number of months. They count from the year 0, so that quarters and decades begin as usual.</summary>
/// <param name="Zone">The time zone whose calendar the steps follow.</param>
/// <param name="Months">The months in a step.</param>
/// <param name="FirstMonth">How many months after January of the year 0 step 0 begins.</param>
/// <param name="DayOfMonth">The day on which steps begin. A month with fewer days uses its last day.</param>
/// <param name="TimeOfDay">The time of day at which steps begin, in ticks.</param>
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
        int year = month / 12;
        int inYear = (month % 12) + 1;
        return month < StartMonth ? -Day
            : month >= EndMonth ? Calendar.LastTick + 1 + ((DayOfMonth - 1 + month - EndMonth) * Day) + TimeOfDay
            : new DateTime(year, inYear, Math.Min(DayOfMonth, DateTime.DaysInMonth(year, inYear))).Ticks + TimeOfDay;
    }
}
