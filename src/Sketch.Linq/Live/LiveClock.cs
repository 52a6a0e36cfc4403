using Sketch.Linq.Calendars;

namespace Sketch.Linq.Live;

/// <summary>Says which step a live object is in. Any thread may ask whether that still holds; the rest needs the object's lock.</summary>
internal sealed class LiveClock
{
    // Only the unfinished window is ever read, so cumulative ones keep a state for each period, and their own steps are just labels.
    private readonly TimeWindows? _windows;
    private readonly CumulativeGrid? _labels;
    private readonly TimeProvider _provider;
    private volatile Edges _edges = new(0, 0, long.MaxValue);
    private long _trustedUntil = CoarseClock.Expired;
    private long _behindSince = long.MaxValue;

    public LiveClock(TimeWindows? windows, TimeProvider provider)
    {
        (_windows, _labels, _provider) = (windows?.SoFar(), windows?.Grid as CumulativeGrid, provider);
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

    /// <summary>True only if the step can't have ended. The system's coarse counter is far cheaper to read than its clock.</summary>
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
        (long counter, Edges edges, long now) = (CoarseClock.Now, _edges, Now);
        if (_windows is not null && (now < edges.Start || now >= edges.End))
        {
            return false;
        }

        // The clock was put right, so the next time that it is behind is counted afresh.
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
    /// The step to be in. When the clock goes back, the step stays, so that nothing expires twice as soon once the clock is put right.
    /// If it is still behind after a whole window, it was the earlier time that was wrong.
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
        (_edges, _behindSince) = (new(step, _windows!.Grid.StartOf(step), _windows.Grid.StartOf(step + 1)), long.MaxValue);
        Volatile.Write(ref _trustedUntil, CoarseClock.Expired);
    }

    /// <summary>Where a stored step goes. One from a clock that is too far ahead would otherwise not count until then.</summary>
    public long Trusted(long step, long current) =>
        step > current && (_windows is null || _windows.Grid.StartOf(step) - Now > _windows.MaxAhead?.Ticks) ? current : step;

    private sealed record Edges(long Step, long Start, long End);
}
