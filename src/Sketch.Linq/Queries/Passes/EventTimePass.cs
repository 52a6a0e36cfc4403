using System.Runtime.CompilerServices;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>Windows by the items' own timestamps. A step closes once time is the allowed lateness past its end.</summary>
internal sealed class EventTimePass<TSource, TValue>(
    Measure<TSource, TValue> measure, TimeWindows windows, Func<TSource, DateTimeOffset> timestampOf, Clock clock)
    : TimePass<TSource, TValue>(measure, windows)
{
    private readonly StepLimits _limits = new(windows, measure.Traits.MaxBytes, clock);

    // Event time is the later of the latest trusted timestamp and how far an idle source has drifted. Either is -1 until known.
    private long _latest = -1;
    private long _drifted = -1;
    private long _closesAt;

    // The timestamps that go to one open step and close none, so that most items need only two comparisons.
    private Accumulator<TSource, TValue>? _hot;
    private long _hotStart;
    private ulong _hotLength;
    private long _lastStep;

    private TimeSpan _now;
    private TimeSpan _quietSince;
    private bool _hasEmitted;
    private bool _isIdle;

    protected override long Current => Time < 0 ? long.MinValue : Grid.StepOf(Time);

    private bool HasBegun => Time >= 0 || Steps.OpenSteps.Count > 0;

    private long Time => Math.Max(_latest, _drifted);

    public override void Advance(Moment now, bool isIdle)
    {
        (_now, _isIdle) = (now.Elapsed > _now ? now.Elapsed : _now, isIdle);
        if (isIdle && now.Elapsed - _quietSince >= Windows.IdleTimeout && HasBegun)
        {
            // If every item so far was ahead of the clock, the clock is all there is to go by.
            _drifted = Math.Max(
                _drifted, _latest < 0 ? now.UtcTicks : Math.Min(_latest + (now.Elapsed - _quietSince).Ticks, Calendar.LastTick));
            MoveOn(byTimer: true);
        }

        ReportIfDue(now.Elapsed);
        Schedule();
    }

    public override bool Add(TSource item)
    {
        long ticks = timestampOf(item).UtcTicks;
        if ((ulong)(ticks - _hotStart) >= _hotLength)
        {
            return AddElsewhere(item, ticks);
        }

        _hot!.Add(item);
        _latest = Math.Max(_latest, ticks);
        _quietSince = _now;
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        bool takes = base.TryTake(out result);
        if (!takes && _hasEmitted)
        {
            NoteHeldBack();
        }

        _hasEmitted = takes;
        return takes;
    }

    public override void NoteHeldBack()
    {
        if (Windows.IdleTimeout is not null)
        {
            _now = clock.Elapsed;
            _quietSince = _isIdle ? _quietSince : _now;
        }
    }

    public override void Write(ByteWriter writer)
    {
        writer.Number(_latest + 1);
        writer.Number(_drifted + 1);
        base.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        (_latest, _drifted) = (reader.Number("time", 0, Calendar.LastTick + 1) - 1, reader.Number("time", 0, Calendar.LastTick + 1) - 1);
        base.Load(ref reader);
        _limits.Resume(Steps.OpenSteps.Keys.Where(step => step > Current));
        MoveOn(byTimer: false);
        Schedule();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool AddElsewhere(TSource item, long ticks)
    {
        long step = Grid.StepOf(ticks);
        bool isTrusted = _limits.Trusts(ticks);
        if (isTrusted)
        {
            (_latest, _quietSince, _isIdle) = (Math.Max(_latest, ticks), _now, false);
        }
        else
        {
            // With no honest items, the clock is all there is to go by. MoveOn also ends the fast path, so the limits see the next one.
            _drifted = Math.Max(_drifted, _limits.ClockIfAllAhead);
            MoveOn(byTimer: false);
        }

        if (step < Limit)
        {
            LateItems++;
        }
        else if (Steps.OpenSteps.ContainsKey(step) || _limits.TryOpen(step, isTrusted, Current, Steps.OpenSteps.Count))
        {
            Accumulator<TSource, TValue> pane = Steps.Open(step);
            pane.Add(item);
            if (Time >= _closesAt)
            {
                MoveOn(byTimer: false);
            }

            // Finding a step's edges costs more than finding the step, so it waits for a second item in a row.
            if (isTrusted && step == _lastStep)
            {
                (_hot, _hotStart) = (pane, Grid.StartOf(step));
                _hotLength = (ulong)Math.Max(0, Math.Min(Math.Min(Grid.StartOf(step + 1), _closesAt), _limits.TrustedUntil) - _hotStart);
            }

            _lastStep = step;
        }
        else
        {
            EarlyItems++;
        }

        Schedule();
        return Steps.Next < Limit;
    }

    private void MoveOn(bool byTimer)
    {
        _hotLength = 0;
        if (Windows.TakesAnyOrder)
        {
            _closesAt = long.MaxValue;
        }
        else if (Time >= 0)
        {
            CloseBefore(Grid.StepOf(Math.Max(Time - Windows.AllowedLateness.Ticks, -1)), byTimer);
            _closesAt = Calendar.Sum(Grid.StartOf(Limit + 1), Windows.AllowedLateness.Ticks);
        }
    }

    private void Schedule()
    {
        if (Windows.IdleTimeout is TimeSpan timeout && HasBegun)
        {
            // Once idle, it wakes when the next step would close. An item before that only makes it wake too early.
            long wait = _latest < 0 ? _now.Ticks - _quietSince.Ticks + _closesAt - Time : _closesAt - _latest;
            bool isDrifting = _isIdle && _now - _quietSince >= timeout;
            Due = new(Math.Min(
                NextReport.Ticks,
                isDrifting && Time == Calendar.LastTick
                    ? long.MaxValue
                    : Calendar.Sum(_quietSince.Ticks, isDrifting ? wait : timeout.Ticks)));
        }
        else
        {
            Due = NextReport;
        }
    }
}
