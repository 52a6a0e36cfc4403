namespace Sketch.Linq.Live;

/// <summary>Tracks a live object's current step. Any thread may check that it is current, but moving on needs the owner's lock.</summary>
internal sealed class LiveClock
{
    // A live object reads only its unfinished window, so a cumulative one needs just one state for each period. _windows then has whole
    // periods as its steps, and _labels has the finer steps, which only give a result its End.
    private readonly TimeWindows? _windows;
    private readonly CumulativeGrid? _labels;
    private readonly TimeProvider _provider;
    private volatile Edges _edges = new(0, 0, long.MaxValue);
    private long _trustedUntil = CoarseClock.Expired;
    private long _behindSince = long.MaxValue;

    public LiveClock(TimeWindows? windows, TimeProvider provider)
    {
        _windows = windows?.SoFar();
        _labels = windows?.Grid as CumulativeGrid;
        _provider = provider;
        if (windows is not null)
        {
            windows.RequireFitForClock();
            TimeWindows.Forbid(
                windows.ReportEvery is not null, nameof(windows.ReportEvery), "needs a timer, and a live object has none. Unset it");
        }

        if (Grid is StepGrid grid)
        {
            MoveTo(grid.StepOf(Now));
        }
    }

    public long Step => _edges.Step;

    public StepGrid? Grid => _windows?.Grid;

    public WindowSize? Size => _windows?.Size;

    /// <summary>True only if the step can't have ended. It reads the system's coarse counter, far cheaper than the clock.</summary>
    public bool IsSurelyCurrent => _windows is null || CoarseClock.Now < Volatile.Read(ref _trustedUntil);

    private long Now => _provider.GetUtcNow().UtcTicks;

    public string StoredName() => _windows?.StoredName() ?? "all time";

    public long FirstStepOf(long last) => last + 1 - (_windows?.Steps ?? 1);

    public (DateTimeOffset Start, DateTimeOffset End) WindowOf(long last)
    {
        (DateTimeOffset start, DateTimeOffset end) = Grid is StepGrid grid
            ? (grid.Show(grid.StartOf(FirstStepOf(last))), grid.Show(grid.StartOf(last + 1)))
            : (DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        if (_labels is not null)
        {
            long now = Math.Max(start.UtcTicks, Math.Min(Now, end.UtcTicks - 1));
            end = _labels.Show(_labels.StartOf(_labels.StepOf(now) + 1));
        }

        return (start, end);
    }

    public bool IsCurrent()
    {
        long counter = CoarseClock.Now;
        Edges edges = _edges;
        long now = Now;
        if (_windows is not null && (now < edges.Start || now >= edges.End))
        {
            return false;
        }

        // The clock is in the current step again, so forget that it was behind.
        if (_behindSince != long.MaxValue)
        {
            Volatile.Write(ref _behindSince, long.MaxValue);
        }

        if (_provider == TimeProvider.System)
        {
            Volatile.Write(ref _trustedUntil, CoarseClock.Deadline(counter, edges.End - now));
        }

        return true;
    }

    /// <summary>
    /// Gives the step to move to. If the clock goes back, the current step is kept, so that items don't expire early when the clock is
    /// corrected. If it is still behind after a whole window, we accept that the time we saw before was the wrong one.
    /// </summary>
    public long NextStep()
    {
        long now = Now;
        long step = _windows!.Grid.StepOf(now);
        _behindSince = step < Step ? Math.Min(now, _behindSince) : long.MaxValue;
        return step >= Step || now - _behindSince > Math.BigMul(_windows.Steps, _windows.Grid.Length) ? step : Step;
    }

    public void MoveTo(long step)
    {
        _edges = new(step, _windows!.Grid.StartOf(step), _windows.Grid.StartOf(step + 1));
        _behindSince = long.MaxValue;
        Volatile.Write(ref _trustedUntil, CoarseClock.Expired);
    }

    /// <summary>
    /// Gives the step to merge a stored step into. That is the current step if the stored one is too far in the future, as when a replica's
    /// clock is wrong, because its items would otherwise not count until then.
    /// </summary>
    public long Trusted(long step, long current) =>
        step > current && (_windows is null || _windows.Grid.StartOf(step) - Now > _windows.MaxAhead?.Ticks) ? current : step;

    private sealed record Edges(long Step, long Start, long End);
}
