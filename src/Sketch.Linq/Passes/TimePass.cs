using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>What windows on a calendar share: closing steps, reporting the unfinished window, and accounting for stray items.</summary>
internal abstract class TimePass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Measure<TSource, TValue> _measure;
    private long _limit = long.MinValue;
    private long _firstPartial = long.MaxValue;
    private bool _owesReport;
    private (long Late, long Early, bool ClosedStep) _taken;

    protected TimePass(Measure<TSource, TValue> measure, TimeWindows windows)
    {
        (_measure, Windows, Grid) = (measure, windows, windows.Grid);
        Steps = NewSteps();
        Due = NextReport = windows.ReportEvery ?? TimeSpan.MaxValue;
    }

    protected TimeWindows Windows { get; }

    protected StepGrid Grid { get; }

    protected RollingSteps<TSource, TValue> Steps { get; private set; }

    /// <summary>The steps before this one take no more items.</summary>
    protected long Limit => _limit;

    /// <summary>The step that time has reached, or <see cref="long.MinValue"/> before it has begun.</summary>
    protected abstract long Current { get; }

    /// <summary>The last step that any part of the source has reached. Items in later ones are from the future.</summary>
    protected virtual long Furthest => Current;

    /// <summary>The step whose window a report shows, or <see cref="long.MinValue"/> if there is none yet.</summary>
    protected virtual long Reported => Current;

    /// <summary>The windows that end before this step are partial.</summary>
    protected long FirstWhole { get; set; } = long.MinValue;

    protected long LateItems { get; set; }

    protected long EarlyItems { get; set; }

    protected TimeSpan NextReport { get; private set; }

    public override bool TryTake(out Emission<TValue> result)
    {
        while (Steps.TryClose(_limit, out TValue value))
        {
            if (Grid.Exists(Steps.Next - 1))
            {
                result = Describe(Steps.Next - 1, value, isPartial: Steps.Next > _firstPartial || Steps.Next <= FirstWhole);
                _taken.ClosedStep = true;
                return true;
            }
        }

        // Stray items that no window is left to carry get an empty one.
        bool reports = _owesReport || (_firstPartial != long.MaxValue && (LateItems, EarlyItems) != (0, 0));
        _owesReport = false;
        if (!reports || Reported is not (long step and not long.MinValue))
        {
            result = default;
            return false;
        }

        result = Describe(step, Steps.Peek(step), isPartial: true);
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

            // Time never got to the items from the future, and their timestamps may be anything.
            Steps.StopFillingAfter(Furthest);
        }
    }

    public override void Write(ByteWriter writer)
    {
        writer.Signed(Steps.Next);
        writer.Signed(_limit);
        WriteMark(writer);
        writer.Number(LateItems);
        writer.Number(EarlyItems);
        Steps.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        (Steps.Next, _limit) = (reader.StepOrNone(), reader.StepOrNone());
        reader.Require(Steps.Next <= _limit, "it has closed steps that still take items");
        LoadMark(ref reader);
        (LateItems, EarlyItems) = (reader.Count("number of late items"), reader.Count("number of early items"));
        long closed = Steps.Load(ref reader, reached: Steps.Next).LastClosed;
        reader.Require(closed == long.MinValue || closed < _limit, "it has closed steps that still take items");
        (long first, long last) = (Grid.StepOf(-1), Grid.StepOf(Calendar.LastTick));
        reader.Require(
            Steps.OpenSteps.Keys.Append(Steps.Next).Append(_limit).All(step => step == long.MinValue || (step >= first && step <= last)),
            "it has steps outside of the calendar");
    }

    /// <summary>Writes the one field whose meaning depends on where the time comes from.</summary>
    protected abstract void WriteMark(ByteWriter writer);

    protected abstract void LoadMark(ref ByteReader reader);

    /// <param name="limit">The first step to leave open.</param>
    /// <param name="byTimer">Whether time is passing, so that even a gap before the first item is one to fill.</param>
    protected void CloseBefore(long limit, bool byTimer)
    {
        if (Windows.IncludeEmpty && Steps.Next != long.MinValue && (byTimer || (limit > _limit && Steps.HasEmitted)))
        {
            Steps.EmitThrough(Steps.Next + Windows.EmptyWindows);
        }

        _limit = Math.Max(_limit, limit);
    }

    protected void StartAt(long step) => Steps.Next = _limit = step;

    /// <summary>
    /// Starts afresh at an earlier step. Its windows may have been emitted before with more in them, so they are partial.
    /// </summary>
    protected void Rewind(long step)
    {
        (Steps, FirstWhole) = (NewSteps(), Windows.FirstStepAfter(step));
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
        isPartial |= Steps.HasUnseen(step);
        var result = new Emission<TValue> { Value = value, IsPartial = isPartial, LateItems = LateItems, EarlyItems = EarlyItems };
        (result.Start, result.End) = (Grid.StartOf(Steps.FirstOf(step)), Grid.StartOf(step + 1));
        (_taken, LateItems, EarlyItems) = ((LateItems, EarlyItems, false), 0, 0);
        return result;
    }

    private RollingSteps<TSource, TValue> NewSteps() => new(_measure, Windows.Panes, Windows.EmptyWindows, Grid as CumulativeGrid);
}
