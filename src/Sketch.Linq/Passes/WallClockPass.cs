namespace Sketch.Linq.Passes;

/// <summary>Windows on a calendar, where an item's time is the wall clock's when it arrives.</summary>
internal sealed class WallClockPass<TSource, TValue>(Measure<TSource, TValue> measure, TimeWindows windows) : Pass<TSource, TValue>
{
    // Timers count elapsed time, so we notice that the wall clock was set only by looking at it now and then.
    private const long LongestSleep = TimeSpan.TicksPerMinute;

    // A clock that goes back by less than this is being corrected, and the open step simply lasts longer.
    private const long Correction = TimeSpan.TicksPerMinute;

    private readonly CalendarSteps<TSource, TValue> _steps = new(measure, windows);
    private Accumulator<TSource, TValue>? _open;

    // The step that the clock is in. It is before the steps' limit only if the clock was set back.
    private (long Step, long Start, long End) _current;
    private bool _hasReportedAbandoned;

    public override void Begin(Clock clock)
    {
        // A resumed pass skips this. It is due at once, and closes what has passed when it is told the time.
        if (_steps.Limit == StepNumber.None)
        {
            long now = clock.UtcNow.UtcTicks;
            _steps.StartAt(windows.Grid.StepOf(now));
            Enter(_steps.Limit);
            Advance(new(TimeSpan.Zero, now), isIdle: false);
        }
    }

    public override void Advance(Moment now, bool isIdle)
    {
        if (now.UtcTicks >= _current.End || now.UtcTicks < _current.Start - Correction)
        {
            Enter(windows.Grid.StepOf(now.UtcTicks));
            _steps.CloseBefore(_current.Step, byTimer: true);
        }

        _steps.ReportIfDue(now.Elapsed);
        Due = Clock.Earlier(_steps.NextReport, now.Elapsed + new TimeSpan(Math.Clamp(_current.End - now.UtcTicks, 1, LongestSleep)));
    }

    public override bool Add(TSource item)
    {
        (_open ??= _steps.Open(_steps.Limit)).Add(item);
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        if (_steps.TryClose(out result))
        {
            return true;
        }

        if (_current.Step < _steps.Limit && !_steps.IsComplete)
        {
            // The clock was set back. The abandoned step is reported first, and kept until the next call in case of an Untake.
            if (_steps.OpenSteps.Count > 0 && !_hasReportedAbandoned)
            {
                return _hasReportedAbandoned = _steps.TryReport(_steps.Limit, out result);
            }

            _steps.Rewind(_current.Step);
            _hasReportedAbandoned = false;
        }

        return _steps.TakeReportRequest() && _steps.TryReport(_current.Step, out result);
    }

    public override void Untake() => _steps.Untake();

    public override void Complete()
    {
        _steps.CloseBefore(_steps.Limit, byTimer: true);
        _steps.Complete(_current.Step, furthest: _current.Step);
    }

    public override void Write(StateWriter writer)
    {
        _steps.WritePosition(writer);
        writer.Step(_steps.FirstWhole);
        _steps.WriteItems(writer);
    }

    public override void Load(ref StateReader reader)
    {
        _steps.LoadPosition(ref reader);
        _steps.FirstWhole = reader.StepOrNone();
        reader.Require(_steps.FirstWhole <= windows.FirstStepAfter(_steps.Limit), "its first whole window is too far ahead");
        _steps.LoadItems(ref reader);
        reader.Require(_steps.HasStarted && _steps.OpenSteps.All(step => step <= _steps.Limit), "its open step is not the last");
        Enter(_steps.Limit);
        Due = TimeSpan.Zero;
    }

    private void Enter(long step)
    {
        _current = (step, windows.Grid.StartOf(step), windows.Grid.StartOf(step + 1));
        _open = null;
    }
}
