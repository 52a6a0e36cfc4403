using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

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
    private bool _isComplete;

    // Ticks since the origin: now, and when this run began.
    private long _now;
    private long _resumedAt;

    public StopwatchPass(Steps<TSource, TValue> steps, WindowSize size, DateTimeOffset origin) =>
        (_steps, _size, _origin, steps.Next, Due) = (steps, size, origin, 0, new(size.Step));

    public override void Advance(Moment now, bool isIdle)
    {
        _now = _resumedAt + now.Elapsed.Ticks;
        if (now.Elapsed >= Due)
        {
            CloseBefore(_now / _size.Step);
        }
    }

    public override bool Add(TSource item)
    {
        (_open ??= _steps.Open(_limit)).Add(item);
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        long step = _steps.Next;
        result = default;
        if (!_steps.TryClose(_limit, out result.Value))
        {
            return false;
        }

        (result.Start, result.End, result.IsPartial) = (StartOf(Math.Max(0, step + 1 - _size.Panes)), StartOf(step + 1), _isComplete);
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

    // The steps go on from the first run's origin, and those that passed meanwhile are empty.
    public override void Load(ref ByteReader reader)
    {
        long resumed = _origin.UtcTicks;
        _origin = new(reader.Number("origin", 0, Calendar.LastTick), TimeSpan.Zero);
        _steps.Next = reader.Number("number of steps", 0, Calendar.LastTick / _size.Step);
        _now = _resumedAt = Math.Max(resumed - _origin.UtcTicks, reader.Number("age", _steps.Next * _size.Step, Calendar.LastTick));
        _steps.Load(ref reader);
        CloseBefore(_now / _size.Step);
    }

    private void CloseBefore(long limit)
    {
        _steps.EmitThrough(limit - 1);
        (_limit, _open, Due) = (limit, null, new(Calendar.Sum((limit * _size.Step) - _resumedAt, _size.Step)));
    }

    private long StartOf(long step) => Calendar.StartOf(step, _size.Step, _origin).UtcTicks;
}
