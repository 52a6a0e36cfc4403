namespace Sketch.Linq.Passes;

/// <summary>Closes a step after a fixed number of items, and once more at the end if items are left over.</summary>
internal sealed class CountPass<TSource, TValue>(Steps<TSource, TValue> steps, WindowSize size) : Pass<TSource, TValue>
{
    private Accumulator<TSource, TValue>? _open;
    private long _itemsInStep;
    private bool _isStepOver;

    // With no more steps than this, the index of any window's last item fits in a long.
    private long MostSteps => long.MaxValue / 2 / size.Step;

    public override bool Add(TSource item)
    {
        (_open ??= steps.Open(steps.Next)).Add(item);
        return _isStepOver = ++_itemsInStep == size.Step;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        long step = steps.Next;
        result = default;
        if (!steps.TryClose(_isStepOver ? step + 1 : step, out result.Value))
        {
            return false;
        }

        result.Start = Math.Max(0, step + 1 - size.Steps) * size.Step;
        result.End = (step * size.Step) + _itemsInStep;
        result.IsPartial = _itemsInStep < size.Step || steps.HasUnseen(step);
        _open = null;
        _itemsInStep = 0;
        _isStepOver = false;
        return true;
    }

    public override void Untake()
    {
        steps.Reopen();
        _itemsInStep = size.Step;
    }

    public override void Complete() => _isStepOver = _itemsInStep > 0;

    public override void Write(StateWriter writer)
    {
        writer.Number(steps.Next <= MostSteps ? steps.Next : throw new OverflowException("A checkpoint holds at most 2^62 items."));
        writer.Number(_itemsInStep);
        steps.Write(writer);
    }

    public override void Load(ref StateReader reader)
    {
        long next = steps.Next = reader.Number("number of steps", 0, MostSteps);
        _itemsInStep = reader.Number("number of items in the open step", 0, size.Step);
        _isStepOver = _itemsInStep == size.Step;
        (long open, long closed, long emitted) = steps.Load(ref reader, reached: next);
        reader.Require(
            open <= next && (_isStepOver || closed < next) && (_itemsInStep == 0 || Math.Max(open, emitted) >= next),
            "its steps don't fit its number of items");
    }
}
