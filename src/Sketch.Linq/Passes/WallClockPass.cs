using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>Windows on a calendar, in which an item's time is the wall clock's when it arrives.</summary>
internal sealed class WallClockPass<TSource, TValue> : TimePass<TSource, TValue>
{
    // Timers count elapsed time, so a wall clock that was set is noticed only by looking at it.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);

    // A clock that goes back by less than this is being corrected, and the open step simply lasts longer.
    private static readonly TimeSpan Correction = TimeSpan.FromMinutes(1);

    private Accumulator<TSource, TValue>? _open;
    private long _start;
    private long _end;
    private long? _rewindTo;
    private bool _hasReportedAbandoned;

    public WallClockPass(Measure<TSource, TValue> measure, TimeWindows windows)
        : base(measure, windows)
    {
    }

    protected override long Current => Grid.StepOf(_start);

    public override void Begin(Clock clock)
    {
        // A resumed pass asks for the time at once, and closes what has passed then.
        if (Limit == long.MinValue)
        {
            long now = clock.UtcNow.UtcTicks;
            StartAt(Grid.StepOf(now));
            Enter(Limit);
            Advance(new(TimeSpan.Zero, now), isIdle: false);
        }
    }

    public override void Advance(Moment now, bool isIdle)
    {
        if (now.UtcTicks >= _end || now.UtcTicks < _start - Correction.Ticks)
        {
            long step = Grid.StepOf(now.UtcTicks);
            CloseBefore(step, byTimer: true);
            _rewindTo = step < Limit ? step : null;
            Enter(step);
        }

        ReportIfDue(now.Elapsed);
        Due = new(Math.Min(NextReport.Ticks, now.Elapsed.Ticks + Math.Clamp(_end - now.UtcTicks, 1, LongestSleep.Ticks)));
    }

    public override bool Add(TSource item)
    {
        (_open ??= Steps.Open(Limit)).Add(item);
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        if (_rewindTo is not long step || Steps.Next < Limit)
        {
            return base.TryTake(out result) || (_rewindTo is not null && TryTake(out result));
        }

        // The clock was set back. The abandoned step is emitted, and kept until the next call in case that result is taken back.
        if (Steps.OpenSteps.Count > 0 && !_hasReportedAbandoned)
        {
            result = Describe(Limit, Steps.Peek(Limit), isPartial: true);
            return _hasReportedAbandoned = true;
        }

        Rewind(step);
        (_rewindTo, _hasReportedAbandoned) = (null, false);
        return base.TryTake(out result);
    }

    public override void Complete()
    {
        CloseBefore(Limit, byTimer: true);
        base.Complete();
    }

    public override void Load(ref ByteReader reader)
    {
        base.Load(ref reader);
        reader.Require(Steps.Next != long.MinValue && Steps.OpenSteps.Keys.All(step => step <= Limit), "its open step is not the last");
        Enter(Limit);
        Due = TimeSpan.Zero;
    }

    protected override void WriteMark(ByteWriter writer) => writer.Signed(FirstWhole);

    protected override void LoadMark(ref ByteReader reader)
    {
        FirstWhole = reader.StepOrNone();
        reader.Require(FirstWhole <= Windows.FirstStepAfter(Limit), "its first whole window is too far ahead");
    }

    private void Enter(long step) => (_start, _end, _open) = (Grid.StartOf(step), Grid.StartOf(step + 1), null);
}
