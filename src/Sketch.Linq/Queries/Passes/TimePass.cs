using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>What windows on a calendar share: closing steps, reporting the unfinished window, and accounting for stray items.</summary>
internal abstract class TimePass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Measure<TSource, TValue> _measure;
    private long _limit = long.MinValue;
    private long _firstPartial = long.MaxValue;
    private long _firstWhole = long.MinValue;
    private bool _owesReport;
    private (long Late, long Early, bool ClosedStep) _taken;

    protected TimePass(Measure<TSource, TValue> measure, TimeWindows windows)
    {
        (_measure, Windows, Grid) = (measure, windows, windows.Grid);
        Steps = new(measure, windows.Panes, windows.EmptyWindows);
        Due = NextReport = windows.ReportEvery ?? TimeSpan.MaxValue;
    }

    protected TimeWindows Windows { get; }

    protected StepGrid Grid { get; }

    protected RollingSteps<TSource, TValue> Steps { get; private set; }

    /// <summary>The steps before this one take no more items.</summary>
    protected long Limit => _limit;

    /// <summary>The step that time has reached, or <see cref="long.MinValue"/> before it has begun.</summary>
    protected abstract long Current { get; }

    protected long LateItems { get; set; }

    protected long EarlyItems { get; set; }

    protected TimeSpan NextReport { get; private set; }

    public override bool TryTake(out Emission<TValue> result)
    {
        while (Steps.TryClose(_limit, out TValue value))
        {
            if (Grid.Exists(Steps.Next - 1))
            {
                result = Describe(Steps.Next - 1, value, isPartial: Steps.Next > _firstPartial || Steps.Next <= _firstWhole);
                _taken.ClosedStep = true;
                return true;
            }
        }

        // Stray items that no window is left to carry get an empty one.
        bool reports = _owesReport || (_firstPartial != long.MaxValue && LateItems + EarlyItems > 0);
        _owesReport = false;
        if (!reports || Current == long.MinValue)
        {
            result = default;
            return false;
        }

        result = Describe(Current, Steps.Peek(Current), isPartial: true);
        return true;
    }

    public override void Untake()
    {
        (LateItems, EarlyItems) = (_taken.Late, _taken.Early);
        if (_taken.ClosedStep)
        {
            Steps.Reopen();
        }
    }

    public override void Complete()
    {
        long last = Steps.OpenSteps.Keys.Append(Current).Max();
        if (last != long.MinValue)
        {
            (_firstPartial, _limit) = (Windows.TakesAnyOrder ? Current : _limit, last + 1);
        }
    }

    public override void Write(ByteWriter writer)
    {
        writer.Signed(Steps.Next);
        writer.Signed(_limit);
        writer.Signed(_firstWhole);
        writer.Number(LateItems);
        writer.Number(EarlyItems);
        Steps.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        (Steps.Next, _limit, _firstWhole) = (reader.Step(), reader.Step(), reader.Step());
        reader.Require(Steps.Next <= _limit, "it has closed steps that still take items");
        (LateItems, EarlyItems) = (reader.Count("number of late items"), reader.Count("number of early items"));
        Steps.Load(ref reader);
        reader.Require(
            Steps.OpenSteps.Keys.Append(Steps.Next).Append(_limit).All(step => step == long.MinValue || step >= Grid.StepOf(-1)),
            "it has steps before the calendar begins");
    }

    /// <param name="limit">The first step to leave open.</param>
    /// <param name="byTimer">Whether time is passing, so that a gap isn't one jump, and all of its windows may be emitted.</param>
    protected void CloseBefore(long limit, bool byTimer)
    {
        if (byTimer && Windows.IncludeEmpty && _limit != long.MinValue)
        {
            Steps.EmitThrough(_limit + Windows.EmptyWindows);
        }

        _limit = Math.Max(_limit, limit);
    }

    protected void StartAt(long step) => Steps.Next = _limit = step;

    /// <summary>
    /// Starts afresh at an earlier step. Its windows may have been emitted before with more in them, so they are partial.
    /// </summary>
    protected void Rewind(long step)
    {
        (Steps, _firstWhole) = (new(_measure, Windows.Panes, Windows.EmptyWindows), step + Windows.Panes);
        StartAt(step);
    }

    /// <summary>Reports that were missed are not made up for.</summary>
    protected void ReportIfDue(TimeSpan now)
    {
        if (now >= NextReport && Windows.ReportEvery is TimeSpan every)
        {
            (_owesReport, NextReport) = (true, new(Calendar.Sum(now.Ticks - (now.Ticks % every.Ticks), every.Ticks)));
        }
    }

    protected Emission<TValue> Describe(long step, TValue value, bool isPartial)
    {
        var result = new Emission<TValue> { Value = value, IsPartial = isPartial, LateItems = LateItems, EarlyItems = EarlyItems };
        (result.Start, result.End) = (Grid.StartOf(step + 1 - Windows.Panes), Grid.StartOf(step + 1));
        (_taken, LateItems, EarlyItems) = ((LateItems, EarlyItems, false), 0, 0);
        return result;
    }
}
