namespace Sketch.Linq.Execution;

/// <summary>Windows on a calendar, by the items' timestamps or, with no selector, by the wall clock.</summary>
internal sealed class CalendarShape<TSource>(
    TimeWindows windows, Func<TSource, DateTimeOffset>? timestampOf, WindowSize size, Action<TSource>? onLate = null) : Shape<TSource>(size)
{
    public override bool IsTimed => timestampOf is null || windows.IdleTimeout is not null || windows.ReportEvery is not null;

    public override StepGrid Grid => windows.Grid;

    /// <summary>For the overloads that take plain lengths. They use UTC, trust all timestamps, and give a gap one empty window.</summary>
    public static CalendarShape<TSource> ByEventTime(
        Func<TSource, DateTimeOffset> timestampSelector, TimeSpan size, TimeSpan? step, TimeSpan allowedLateness)
    {
        ArgumentNullException.ThrowIfNull(timestampSelector);
        WindowSize window = WindowSize.OfEventTime(size, step, allowedLateness);
        return new(
            TimeWindows.Of(size, step) with { AllowedLateness = allowedLateness, MaxAhead = null, MarksGaps = true },
            timestampSelector,
            window);
    }

    public static CalendarShape<TSource> ByEventTime(Func<TSource, DateTimeOffset> timestampSelector, TimeWindows windows, bool hasTimer)
    {
        ArgumentNullException.ThrowIfNull(timestampSelector);
        ArgumentNullException.ThrowIfNull(windows);
        const string NoTimer =
            "needs a timer, which can't interrupt an IEnumerable. Use an IAsyncEnumerable or an IObservable, or unset it";
        TimeWindows.Forbid(!hasTimer && windows.IdleTimeout is not null, nameof(windows.IdleTimeout), NoTimer);
        TimeWindows.Forbid(!hasTimer && windows.ReportEvery is not null, nameof(windows.ReportEvery), NoTimer);
        TimeWindows.Forbid(
            windows.TakesAnyOrder && windows.IdleTimeout is not null, nameof(windows.IdleTimeout),
            "closes windows, and in any order none closes before the source ends. Unset it, or set a finite AllowedLateness");
        return new(
            windows,
            timestampSelector,
            windows.Size.WithLateness(windows.TakesAnyOrder ? default : windows.AllowedLateness, nameof(windows)));
    }

    public static CalendarShape<TSource> ByClock(TimeWindows windows)
    {
        ArgumentNullException.ThrowIfNull(windows);
        windows.RequireFitForClock();
        return new(windows, timestampOf: null, windows.Size);
    }

    public override string StoredName() => $"rolling by {(timestampOf is null ? "the clock" : "event time")}, {windows.StoredName()}";

    public override void Admit<TValue>(Measure<TSource, TValue> measure)
    {
        if (windows.Grid is CumulativeGrid)
        {
            measure.Traits.RequireMerging("A cumulative window merges each step into a total", "Use Running, or leave out Cumulative.");
        }

        base.Admit(measure);
    }

    public override Pass<TSource, TValue> NewPass<TValue>(Measure<TSource, TValue> measure, PartitionTable<TSource>? partitions = null) =>
        timestampOf is null
            ? WithOffsets(new WallClockPass<TSource, TValue>(measure, windows), partitions)
            : new EventTimePass<TSource, TValue>(measure, windows, timestampOf, onLate, partitions);

    public override Shape<TSource>? OnLate(Action<TSource> handler) =>
        timestampOf is null ? null : new CalendarShape<TSource>(windows, timestampOf, Size, onLate + handler);
}
