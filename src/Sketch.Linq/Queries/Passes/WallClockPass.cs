using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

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

    public WallClockPass(Measure<TSource, TValue> measure, TimeWindows windows, DateTimeOffset now)
        : base(measure, windows)
    {
        StartAt(Grid.StepOf(now.UtcTicks));
        Enter(Limit);
        Advance(new(TimeSpan.Zero, now.UtcTicks), isIdle: false);
    }

    protected override long Current => Grid.StepOf(_start);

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

        // The clock was set back: what the abandoned step holds is emitted, and the windows start again.
        bool hasItems = Steps.OpenSteps.Count > 0;
        result = hasItems ? Describe(Limit, Steps.Peek(Limit), isPartial: true) : default;
        Rewind(step);
        _rewindTo = null;
        return hasItems || base.TryTake(out result);
    }

    public override void Complete()
    {
        CloseBefore(Limit, byTimer: true);
        base.Complete();
    }

    public override void Load(ref ByteReader reader)
    {
        base.Load(ref reader);
        reader.Require(Limit != long.MinValue, "it has no open step");
        Enter(Limit);
        Due = TimeSpan.Zero;
    }

    private void Enter(long step) => (_start, _end, _open) = (Grid.StartOf(step), Grid.StartOf(step + 1), null);
}
