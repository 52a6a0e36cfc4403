using System.Runtime.CompilerServices;
using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>Windows by the items' own timestamps. A step closes once time is the allowed lateness past its end.</summary>
internal class EventTimePass<TSource, TValue>(Measure<TSource, TValue> measure, EventTime<TSource> time)
    : TimePass<TSource, TValue>(measure, time.Windows)
{
    // An instant is stored as a number below every step, which release 1.1 reads as "no window is partial".
    private const long FirstInstant = (long.MinValue / 2) + 1;

    private readonly Action<TSource>? _onLate = time.OnLate;

    // Event time is the later of the latest trusted timestamp and how far an idle source has drifted. Either is -1 until known.
    private long _drifted = -1;
    private long _allAheadSince = long.MaxValue;

    // The timestamps that go to one open step and close none, so that most items need only two comparisons.
    private Accumulator<TSource, TValue>? _hot;
    private long _hotStart;
    private ulong _hotLength;
    private long _lastStep;

    private TimeSpan _quietSince;
    private bool _hasEmitted;

    protected override long Current => Time < 0 ? long.MinValue : Grid.StepOf(Time);

    protected Func<TSource, DateTimeOffset> TimestampOf { get; } = time.TimestampOf;

    protected StepLimits Limits { get; } = new(time.Windows, measure.Traits.MaxBytes);

    protected long Latest { get; set; } = -1;

    /// <summary>The event time at which the next step closes.</summary>
    protected long ClosesAt { get; private set; }

    /// <summary>A trusted timestamp before this closes no step.</summary>
    protected virtual long PlainUntil => ClosesAt;

    /// <summary>When a part of the source may have been silent for the timeout.</summary>
    protected virtual TimeSpan NextIdle => TimeSpan.MaxValue;

    protected TimeSpan Now { get; private set; }

    /// <summary>Whether this run has had an item. Until then the source may still be connecting, so it is not silent.</summary>
    protected bool HasBegun { get; private set; }

    private bool IsIdle { get; set; }

    private bool HasItems => Time >= 0 || Steps.OpenSteps.Count > 0;

    private long Time => Math.Max(Latest, _drifted);

    public override void Begin(Clock clock) => Limits.Clock = clock;

    public override void Advance(Moment now, bool isIdle)
    {
        (Now, IsIdle) = (now.Elapsed > Now ? now.Elapsed : Now, isIdle);
        if (isIdle && now.Elapsed - _quietSince >= Windows.IdleTimeout && HasBegun && HasItems)
        {
            // If every item so far was ahead of the clock, the clock is all there is to go by.
            _drifted = Math.Max(
                _drifted, Latest < 0 ? now.UtcTicks : Math.Min(Latest + (now.Elapsed - _quietSince).Ticks, Calendar.LastTick));
            MoveOn(byTimer: true);
        }

        ReportIfDue(now.Elapsed);
        Schedule();
    }

    public override bool Add(TSource item)
    {
        long ticks = TimestampOf(item).UtcTicks;
        if (!TryAddToHot(item, ticks))
        {
            return AddElsewhere(item, ticks);
        }

        Latest = Math.Max(Latest, ticks);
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
            TimeSpan held = new(Math.Max(0, Limits.Clock.Elapsed.Ticks - Now.Ticks));
            Now += held;
            _quietSince += held;
            SkipSilence(held);
            Schedule();
        }
    }

    public override void Write(ByteWriter writer)
    {
        writer.Number(Latest + 1);
        writer.Number(_drifted + 1);
        base.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        (Latest, _drifted) = (reader.Number("time", 0, Calendar.LastTick + 1) - 1, reader.Number("time", 0, Calendar.LastTick + 1) - 1);
        base.Load(ref reader);
        reader.Require(Limit <= Current, "it has closed steps that time has not reached");
        long furthest = Furthest;
        Limits.Resume(Steps.OpenSteps.Keys.Where(step => step > furthest));
        MoveOn(byTimer: false);
        Schedule();
    }

    protected override void WriteMark(ByteWriter writer) =>
        writer.Signed(_allAheadSince == long.MaxValue ? long.MinValue : FirstInstant + _allAheadSince);

    protected override void LoadMark(ref ByteReader reader)
    {
        long mark = reader.Signed();
        reader.Require(mark is long.MinValue or (>= FirstInstant and <= FirstInstant + Calendar.LastTick), "its timer is out of range");
        _allAheadSince = mark == long.MinValue ? long.MaxValue : mark - FirstInstant;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryAddToHot(TSource item, long ticks)
    {
        if ((ulong)(ticks - _hotStart) >= _hotLength)
        {
            return false;
        }

        _hot!.Add(item);
        _quietSince = Now;
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected bool AddElsewhere(TSource item, long ticks)
    {
        NoteItem();
        (long step, bool isTrusted) = (Grid.StepOf(ticks), NoteTime(ticks));
        if (step < Limit)
        {
            LateItems = Calendar.Sum(LateItems, 1);
            HandOver(item);
        }
        else if (Steps.OpenSteps.ContainsKey(step) || (isTrusted ? HasRoom() : Limits.TryOpenAhead(step, Furthest)))
        {
            Accumulator<TSource, TValue> pane = Steps.Open(step);
            pane.Add(item);
            if (Time >= ClosesAt)
            {
                MoveOn(byTimer: false);
            }

            // Finding a step's edges costs more than finding the step, so it waits for a second item in a row.
            if (isTrusted && step == _lastStep)
            {
                (_hot, _hotStart) = (pane, Grid.StartOf(step));
                _hotLength = (ulong)Math.Max(0, Math.Min(Math.Min(Grid.StartOf(step + 1), PlainUntil), Limits.TrustedUntil) - _hotStart);
            }

            _lastStep = step;
        }
        else
        {
            EarlyItems = Calendar.Sum(EarlyItems, 1);
            HandOver(item);
        }

        Schedule();
        return Steps.Next < Limit;

        bool HasRoom() => Steps.OpenSteps.Count < StepLimits.MostOpen
            ? true
            : throw new InvalidOperationException($"The items fall in more than 1,000,000 steps, and {WhyStepsStayOpen()}");
    }

    /// <summary>Lets an item's timestamp move time on.</summary>
    /// <returns>Whether it is near enough to the clock.</returns>
    protected virtual bool NoteTime(long ticks)
    {
        (bool isTrusted, _allAheadSince) = Limits.Judge(ticks, _allAheadSince);
        if (isTrusted)
        {
            Latest = Math.Max(Latest, ticks);
            NoteHeard();
        }
        else
        {
            // With no honest items, the clock is all there is to go by. MoveOn also ends the fast path, so the limits see the next one.
            _drifted = Math.Max(_drifted, Limits.ClockIfAllAhead(_allAheadSince));
            MoveOn(byTimer: false);
        }

        return isTrusted;
    }

    protected void NoteItem() => (_quietSince, HasBegun) = (HasBegun ? _quietSince : Now, true);

    /// <summary>Leaves some time out of the silence of each part of the source.</summary>
    protected virtual void SkipSilence(TimeSpan held)
    {
    }

    private void HandOver(TSource item)
    {
        if (_onLate is not null)
        {
            _onLate(item);
            NoteHeldBack();
        }
    }

    protected void NoteHeard() => (_quietSince, IsIdle) = (Now, false);

    /// <summary>Runs whenever <see cref="ClosesAt"/> may have moved.</summary>
    protected virtual void NoteClosing()
    {
    }

    protected virtual string WhyStepsStayOpen() =>
        "in any order each stays in memory until the source ends. " +
        "Check the timestamps, use a longer step, or set a finite AllowedLateness.";

    protected void MoveOn(bool byTimer)
    {
        _hotLength = 0;
        if (Windows.TakesAnyOrder)
        {
            ClosesAt = long.MaxValue;
        }
        else if (Time >= 0)
        {
            CloseBefore(Grid.StepOf(Math.Max(Time - Windows.AllowedLateness.Ticks, -1)), byTimer);
            ClosesAt = Calendar.Sum(Grid.StartOf(Limit + 1), Windows.AllowedLateness.Ticks);
        }

        NoteClosing();
    }

    protected void Schedule()
    {
        if (Windows.IdleTimeout is TimeSpan timeout && HasBegun && HasItems)
        {
            // Once idle, it wakes when the next step would close. An item before that only makes it wake too early.
            long wait = Latest < 0 ? Now.Ticks - _quietSince.Ticks + ClosesAt - Time : ClosesAt - Latest;
            bool isDrifting = IsIdle && Now - _quietSince >= timeout;
            Due = new(Math.Min(
                Math.Min(NextReport.Ticks, NextIdle.Ticks),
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
