using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>Closes a step after every so many items, and once more for a remainder.</summary>
internal sealed class CountPass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Steps<TSource, TValue> _steps;
    private readonly WindowSize _size;
    private Accumulator<TSource, TValue>? _open;
    private long _inStep;
    private bool _isDue;

    public CountPass(Steps<TSource, TValue> steps, WindowSize size) => (_steps, _size, steps.Next) = (steps, size, 0);

    // It leaves room for the positions of the windows.
    private long MostSteps => long.MaxValue / 2 / _size.Step;

    public override bool Add(TSource item)
    {
        (_open ??= _steps.Open(_steps.Next)).Add(item);
        return _isDue = ++_inStep == _size.Step;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        long step = _steps.Next;
        result = default;
        if (!_steps.TryClose(_isDue ? step + 1 : step, out result.Value))
        {
            return false;
        }

        (result.Start, result.End) = (Math.Max(0, step + 1 - _size.Panes) * _size.Step, (step * _size.Step) + _inStep);
        result.IsPartial = _inStep < _size.Step || _steps.HasUnseen(step);
        (_open, _inStep, _isDue) = (null, 0, false);
        return true;
    }

    public override void Untake()
    {
        _steps.Reopen();
        _inStep = _size.Step;
    }

    public override void Complete() => _isDue = _inStep > 0;

    public override void Write(ByteWriter writer)
    {
        writer.Number(_steps.Next <= MostSteps ? _steps.Next : throw new OverflowException("A checkpoint holds at most 2^62 items."));
        writer.Number(_inStep);
        _steps.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        _steps.Next = reader.Number("number of steps", 0, MostSteps);
        _inStep = reader.Number("number of items in the open step", 0, _size.Step);
        _isDue = _inStep == _size.Step;
        (long open, long closed, long emitted) = _steps.Load(ref reader, reached: _steps.Next);
        reader.Require(
            open <= _steps.Next && (_isDue || closed < _steps.Next) && (_inStep == 0 || Math.Max(open, emitted) >= _steps.Next),
            "its steps don't fit its number of items");
    }
}
