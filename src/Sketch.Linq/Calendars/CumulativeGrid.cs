namespace Sketch.Linq.Calendars;

/// <summary>The grid of running totals, such as the month to date: each window starts where a longer period does.</summary>
/// <param name="Steps">The steps at whose ends the totals are reported, such as days.</param>
/// <param name="Periods">The periods that each start a new total, or null for a single total that starts with the first item.</param>
internal sealed record CumulativeGrid(StepGrid Steps, StepGrid? Periods) : StepGrid(Steps.Zone)
{
    private const string Within = "a total within ";
    private const string SinceFirst = "a total since the first item";
    private const string By = ", by ";

    public override long Length => Steps.Length;

    public override string StoredName() => $"{(Periods is null ? SinceFirst : Within + Periods.StoredName())}{By}{Steps.StoredName()}";

    public override (StepGrid Grid, long Shift)? Recognize(string text, out string cause)
    {
        cause = "";
        int by = text.LastIndexOf(By, StringComparison.Ordinal);
        StepGrid? periods = by >= 0 && text[..by].StartsWith(Within, StringComparison.Ordinal)
            ? Periods?.Recognize(text[Within.Length..by], out cause)?.Grid
            : null;
        bool hasOurPeriods = Periods is null ? by >= 0 && text[..by] == SinceFirst : periods is not null;
        return hasOurPeriods && Steps.Recognize(text[(by + By.Length)..], out cause) is (StepGrid steps, long shift)
            ? (new CumulativeGrid(steps, periods), shift)
            : null;
    }

    // A step's total reaches back to the start of its period, so the two grids must agree on that period too.
    public override bool HasSameEdges(StepGrid other, long step) => base.HasSameEdges(other, step)
        && (Periods is null || Periods.HasSameEdges(((CumulativeGrid)other).Periods!, Periods.StepOf(StartOf(step))));

    public override StepGrid StartingAt(DateTime origin) => this with { Steps = Steps.StartingAt(origin) };

    public override long StepOf(long ticks) => Steps.StepOf(ticks);

    public override long StartOf(long step) => Steps.StartOf(step);

    public override bool Exists(long step) => Steps.Exists(step);

    /// <summary>The first step of the period that a step begins in, or null if there are no periods.</summary>
    public long? FirstStepOf(long step) => Periods is null ? null : Math.Min(step, FirstStepIn(Periods.StepOf(StartOf(step))));

    /// <summary>The first step of the next period, or with no periods the next step.</summary>
    public long FirstStepAfter(long step) =>
        Periods is null ? step + 1 : Math.Max(step + 1, FirstStepIn(Periods.StepOf(StartOf(step)) + 1));

    /// <summary>
    /// Returns the start of a period that begins in the middle of a step, or null if none is found. It samples the years 2024 to 2027, so
    /// that the answer doesn't depend on today's date.
    /// </summary>
    public DateTimeOffset? FindMisalignedPeriod()
    {
        long first = new DateTime(2024, 1, 1).Ticks;
        for (long near = first; Periods is not null && near < first + (4 * 366 * Day); near += 10 * Day)
        {
            long period = Periods.StepOf(near);
            foreach (long edge in (ReadOnlySpan<long>)[Periods.StartOf(period), Periods.StartOf(period + 1)])
            {
                if (edge is > 0 and < Calendar.LastTick && StartOf(StepOf(edge)) != edge)
                {
                    return Periods.Show(edge);
                }
            }
        }

        return null;
    }

    private long FirstStepIn(long period)
    {
        long start = Periods!.StartOf(period);
        long step = StepOf(start);
        return StartOf(step) < start ? step + 1 : step;
    }
}
