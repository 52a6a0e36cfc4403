namespace Sketch.Linq.Calendars;

/// <summary>The steps of another grid, whose windows reach back to the start of a longer period.</summary>
/// <param name="Steps">The steps.</param>
/// <param name="Periods">The periods, or null for one that begins with the first item.</param>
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
    public long? FirstStepOf(long step) => Periods is null ? null : Math.Min(step, StepFrom(Periods.StepOf(StartOf(step))));

    /// <summary>The first step of the next period, or with no periods the next step.</summary>
    public long FirstStepAfter(long step) => Periods is null ? step + 1 : Math.Max(step + 1, StepFrom(Periods.StepOf(StartOf(step)) + 1));

    /// <summary>
    /// Looks for a period that begins within a step. Fixed years are searched, so that the answer doesn't depend on the date.
    /// </summary>
    public DateTimeOffset? FindCutStep()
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

    private long StepFrom(long period)
    {
        long start = Periods!.StartOf(period);
        long step = StepOf(start);
        return StartOf(step) < start ? step + 1 : step;
    }
}
