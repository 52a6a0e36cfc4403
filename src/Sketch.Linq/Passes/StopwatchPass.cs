using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>
/// Closes a step at every multiple of a period since the pass began, whatever is done to the wall clock meanwhile. All the steps
/// that have ended are taken before an item is added, so an item's window depends on its arrival and not on a timer's luck.
/// </summary>
internal sealed class StopwatchPass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Steps<TSource, TValue> _steps;
    private readonly WindowSize _size;
    private DateTimeOffset _origin;
    private Accumulator<TSource, TValue>? _open;
    private long _limit;
    private long _skipsFrom = long.MaxValue;
    private bool _isComplete;

    // The last open step of the checkpoint that was loaded, if one was.
    private long? _lastOpen;

    // Ticks since the origin: now, and when this run began.
    private long _now;
    private long _resumedAt;

    public StopwatchPass(Steps<TSource, TValue> steps, WindowSize size) => (_steps, _size, steps.Next, Due) = (steps, size, 0, new(size.Step));

    // The steps go on from the first run's origin. Those that passed meanwhile are empty, and a long gap is not emitted whole.
    public override void Begin(Clock clock)
    {
        if (_lastOpen is not long open)
        {
            _origin = clock.UtcNow;
            return;
        }

        _now = _resumedAt = Math.Max(clock.UtcNow.UtcTicks - _origin.UtcTicks, _now);
        CloseBefore(_now / _size.Step);
        _open = open == _limit ? _steps.Open(open) : null;
        long last = _steps.Next + _size.Panes + TimeWindows.MostEmptyWindows;
        _skipsFrom = last < _limit ? last : long.MaxValue;
    }

    public override void Advance(Moment now, bool isIdle)
    {
        // An item may have been stamped just before the timer that is dealt with first.
        _now = Math.Max(_now, Math.Min(_resumedAt + now.Elapsed.Ticks, Calendar.LastTick - _origin.UtcTicks));
        if (now.Elapsed >= Due)
        {
            CloseBefore(_now / _size.Step);
        }
    }

    public override bool Add(TSource item)
    {
        // Results wait only if the query is stopping. The item then joins the first step that can take it, as no later one can be stored.
        (_open ??= _steps.Open(Math.Min(_limit, _steps.FirstOpen))).Add(item);
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        if (_steps.Next >= _skipsFrom)
        {
            (_steps.Next, _skipsFrom) = (_limit, long.MaxValue);
        }

        long step = _steps.Next;
        result = default;
        if (!_steps.TryClose(_limit, out result.Value))
        {
            return false;
        }

        (result.Start, result.End) = (StartOf(Math.Max(0, step + 1 - _size.Panes)), StartOf(step + 1));
        result.IsPartial = _isComplete || _steps.HasUnseen(step);
        return true;
    }

    public override void Untake() => _steps.Reopen();

    // The unfinished step is emitted, unless the source ended at the very instant that the last one did.
    public override void Complete()
    {
        _isComplete = true;
        CloseBefore(_open is not null || _limit == 0 || _now > _limit * _size.Step ? _limit + 1 : _limit);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Number(_origin.UtcTicks);
        writer.Number(_steps.Next);
        writer.Number(_now);
        _steps.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        _origin = new(reader.Number("origin", 0, Calendar.LastTick), TimeSpan.Zero);
        long oldest = Calendar.LastTick - _origin.UtcTicks;
        long next = _steps.Next = reader.Number("number of steps", 0, oldest / _size.Step);
        long age = reader.Number("age", 0, oldest);
        (long open, long closed, _) = _steps.Load(ref reader, reached: Math.Max(next, age / _size.Step));
        reader.Require(open <= _steps.FirstOpen && closed < oldest / _size.Step, "it has items in a step that has not begun");

        // Release 1.1 could store an age from just before its last step closed.
        _now = Math.Max(age, Math.Max(next, closed + 1) * _size.Step);
        _lastOpen = open;
    }

    private void CloseBefore(long limit)
    {
        _steps.EmitThrough(limit - 1);
        (_limit, _open, Due) = (limit, null, new(Calendar.Sum((limit * _size.Step) - _resumedAt, _size.Step)));
    }

    private long StartOf(long step) => Calendar.StartOf(step, _size.Step, _origin).UtcTicks;
}
