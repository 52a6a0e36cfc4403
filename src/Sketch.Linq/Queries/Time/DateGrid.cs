namespace Sketch.Linq.Queries;

/// <summary>
/// Steps of whole local dates. A date begins at the first instant that shows it or a later one, whatever the clocks do then.
/// </summary>
internal abstract record DateGrid(TimeZoneInfo Zone) : StepGrid(Zone)
{
    private const long Day = TimeSpan.TicksPerDay;

    public sealed override long StepOf(long ticks)
    {
        long offset = OffsetAt(ticks);
        long step = StepOfDate(Calendar.Floor(ticks + offset, Day));

        // Clocks that go back just after midnight show the old date again, but the new day has begun.
        return OffsetAt(ticks - Day) > offset && StartOf(step + 1) <= ticks ? step + 1 : step;
    }

    public sealed override long StartOf(long step)
    {
        long midnight = (long)Int128.Clamp(FirstDateOf(step) * Day, -Day, Calendar.LastTick + Day);
        long first = midnight + Day;
        foreach (long near in (ReadOnlySpan<long>)[midnight - Day, midnight, midnight + Day])
        {
            long candidate = midnight - OffsetAt(near);
            first = candidate < first && HasBegun(candidate) ? candidate : first;
        }

        // Clocks that jump over midnight, rather than from it, begin the date sooner than either offset says.
        if (HasBegun(first - 1))
        {
            for (long before = first - (3 * Day); first - before > 1;)
            {
                long middle = before + ((first - before) / 2);
                (before, first) = HasBegun(middle) ? (before, middle) : (middle, first);
            }
        }

        return Math.Clamp(first, 0, Calendar.LastTick);

        bool HasBegun(long ticks) => ticks + OffsetAt(ticks) >= midnight;
    }

    public sealed override bool Exists(long step) =>
        StartOf(step) is long start && (start < StartOf(step + 1) || start == Calendar.LastTick);

    /// <param name="date">Days since 1 January of the year 1.</param>
    protected abstract long StepOfDate(long date);

    protected abstract Int128 FirstDateOf(long step);
}

/// <summary>Steps of so many days, of which one begins on the date <paramref name="First"/>.</summary>
internal sealed record DayGrid(TimeZoneInfo Zone, long Days, int First) : DateGrid(Zone)
{
    public override long Length => Days * TimeSpan.TicksPerDay;

    public override string Describe() => FormattableString.Invariant($"{Days} days from {DateOnly.FromDayNumber(First):O} in {Zone.Id}");

    protected override long StepOfDate(long date) => Calendar.Floor(date - First, Days);

    protected override Int128 FirstDateOf(long step) => First + ((Int128)step * Days);
}

/// <summary>Steps of so many months, counted from January of the year 0, so that quarters and decades begin where they should.</summary>
internal sealed record MonthGrid(TimeZoneInfo Zone, int Months) : DateGrid(Zone)
{
    private const int FirstMonth = 12;
    private const int EndMonth = 12 * 10_000;

    public override long Length => Months * 28 * TimeSpan.TicksPerDay;

    public override string Describe() => FormattableString.Invariant($"{Months} months in {Zone.Id}");

    protected override long StepOfDate(long date) => Calendar.Floor(
        date < 0 ? FirstMonth - 1
        : date > DateOnly.MaxValue.DayNumber ? EndMonth
        : DateOnly.FromDayNumber((int)date) is var day ? (12 * day.Year) + day.Month - 1 : 0,
        Months);

    protected override Int128 FirstDateOf(long step) => (long)Int128.Clamp((Int128)step * Months, 0, EndMonth + 1) switch
    {
        < FirstMonth => -1,
        >= EndMonth and var month => DateOnly.MaxValue.DayNumber + 1 + (month - EndMonth),
        var month => new DateOnly((int)month / 12, ((int)month % 12) + 1, 1).DayNumber,
    };
}
