namespace Sketch.Linq.Passes;

/// <summary>
/// The steps of windows on a calendar. A pass says how far time has got, and this turns the steps before that into results. It also
/// reports the unfinished window, and counts the items that fit in no window.
/// </summary>
internal sealed class CalendarSteps<TSource, TValue>(Measure<TSource, TValue> measure, TimeWindows windows)
{
    private readonly StepGrid _grid = windows.Grid;
    private RollingSteps<TSource, TValue> _steps = NewSteps(measure, windows);
    private bool _isReportDue;

    // Once the source has ended, the windows from this step on are unfinished.
    private long? _firstPartial;

    // The late and early items ("strays") that no result has reported yet, and what Untake needs to know of the last result.
    private (long Late, long Early) _strays;
    private ((long, long) Strays, bool ClosedStep) _taken;

    /// <summary>The steps before this one take no more items.</summary>
    public long Limit { get; private set; } = StepNumber.None;

    /// <summary>The windows that end before this step are partial, because the clock was set back.</summary>
    public long FirstWhole { get; set; } = StepNumber.None;

    public TimeSpan NextReport { get; private set; } = windows.ReportEvery ?? Clock.Never;

    /// <summary>The steps that have items, and have not closed.</summary>
    public IReadOnlyCollection<long> OpenSteps => _steps.OpenSteps;

    public bool HasStarted => _steps.Next != StepNumber.None;

    public bool HasStepsToClose => _steps.Next < Limit;

    public bool IsComplete => _firstPartial is not null;

    public bool IsOpen(long step) => _steps.IsOpen(step);

    public Accumulator<TSource, TValue> Open(long step) => _steps.Open(step);

    public void CountLate() => _strays.Late = Saturating.Add(_strays.Late, 1);

    public void CountEarly() => _strays.Early = Saturating.Add(_strays.Early, 1);

    public void StartAt(long step) => _steps.Next = Limit = step;

    /// <param name="limit">The first step to leave open.</param>
    /// <param name="byTimer">Whether a timer moved time on, in which case even a gap before the first item gets empty windows.</param>
    public void CloseBefore(long limit, bool byTimer)
    {
        if (windows.IncludeEmpty && HasStarted && (byTimer || (limit > Limit && _steps.HasEmitted)))
        {
            _steps.EmitThrough(_steps.Next + windows.EmptyWindows);
        }

        Limit = Math.Max(Limit, limit);
    }

    /// <summary>Starts afresh at an earlier step. Its windows may have come before with more items in them, so they are partial.</summary>
    public void Rewind(long step)
    {
        _steps = NewSteps(measure, windows);
        FirstWhole = windows.FirstStepAfter(step);
        StartAt(step);
    }

    /// <summary>Requests a report if its time has come. Reports that were missed are not made up for.</summary>
    public void ReportIfDue(TimeSpan now)
    {
        if (now >= NextReport && windows.ReportEvery is TimeSpan every)
        {
            _isReportDue = true;
            NextReport = Saturating.Add(new(now.Ticks - (now.Ticks % every.Ticks)), every);
        }
    }

    /// <summary>Says whether a report is due. At the end, one is due if late or early items remain that no window has reported.</summary>
    public bool TakeReportRequest()
    {
        bool isDue = _isReportDue || (IsComplete && _strays != (0, 0));
        _isReportDue = false;
        return isDue;
    }

    /// <summary>Gives the next window that ends before <see cref="Limit"/>, if there is one.</summary>
    public bool TryClose(out Emission<TValue> result)
    {
        result = default;
        while (_steps.TryClose(Limit, out result.Value))
        {
            long step = _steps.Next - 1;
            if (_grid.Exists(step))
            {
                Label(ref result, step, isPartial: step >= _firstPartial || step < FirstWhole, closedStep: true);
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives the unfinished window that ends with a step, unless that is <see cref="StepNumber.None"/>.</summary>
    public bool TryReport(long step, out Emission<TValue> result)
    {
        result = default;
        if (step != StepNumber.None)
        {
            result.Value = _steps.Peek(step);
            Label(ref result, step, isPartial: true, closedStep: false);
        }

        return step != StepNumber.None;
    }

    public void Untake()
    {
        _strays = _taken.Strays;
        if (_taken.ClosedStep)
        {
            _steps.Reopen();
        }
    }

    /// <summary>Lets every step close, as the source has ended.</summary>
    /// <param name="current">The step that time has reached.</param>
    /// <param name="furthest">The last step with a trusted item. Later timestamps may be anything, so no gap is filled past it.</param>
    public void Complete(long current, long furthest)
    {
        long last = OpenSteps.Append(current).Max();
        if (last != StepNumber.None)
        {
            _firstPartial = windows.TakesAnyOrder ? current : Limit;
            Limit = last + 1;
            _steps.StopFillingAfter(furthest);
        }
    }

    // The stored form is in two halves, because each kind of pass keeps a field of its own between them.
    public void WritePosition(StateWriter writer)
    {
        writer.Step(_steps.Next);
        writer.Step(Limit);
    }

    public void WriteItems(StateWriter writer)
    {
        writer.Number(_strays.Late);
        writer.Number(_strays.Early);
        _steps.Write(writer);
    }

    public void LoadPosition(ref StateReader reader)
    {
        _steps.Next = reader.StepOrNone();
        Limit = reader.StepOrNone();
        reader.Require(_steps.Next <= Limit, "it has closed steps that still take items");
    }

    public void LoadItems(ref StateReader reader)
    {
        _strays = (reader.Number("number of late items"), reader.Number("number of early items"));
        long closed = _steps.Load(ref reader, reached: _steps.Next).LastClosed;
        reader.Require(closed == StepNumber.None || closed < Limit, "it has closed steps that still take items");

        (long first, long last) = (_grid.StepOf(-1), _grid.StepOf(Calendar.LastTick));
        reader.Require(
            OpenSteps.Append(_steps.Next).Append(Limit).All(step => step == StepNumber.None || (step >= first && step <= last)),
            "it has steps outside of the calendar");
    }

    private static RollingSteps<TSource, TValue> NewSteps(Measure<TSource, TValue> measure, TimeWindows windows) =>
        new(measure, windows.Steps, windows.EmptyWindows, windows.Grid as CumulativeGrid) { Next = StepNumber.None };

    private void Label(ref Emission<TValue> result, long step, bool isPartial, bool closedStep)
    {
        (result.Start, result.End) = (_grid.StartOf(_steps.FirstOf(step)), _grid.StartOf(step + 1));
        (result.LateItems, result.EarlyItems) = _strays;
        result.IsPartial = isPartial || _steps.HasUnseen(step);
        _taken = (_strays, closedStep);
        _strays = default;
    }
}
