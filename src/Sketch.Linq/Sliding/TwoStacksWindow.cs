namespace Sketch.Linq.Sliding;

/// <summary>
/// A sliding window for any measure that merges, with an accumulator per step. It serves those that have no slider, such as Max, as a
/// queue of two stacks. The newer stack keeps each step as it came, and a running total. In the older stack, each entry is merged with
/// all the later ones there, so its oldest entry is its total. A step costs an amortised five merges in a window of any length.
/// </summary>
internal sealed class TwoStacksWindow<TSource, TValue>(Func<PartAccumulator<TSource, TValue>> create) : PartWindow<TSource, TValue>
{
    // The top of a stack is the end of its list. That is the oldest step in _older, and the newest step in _newer.
    private readonly List<Entry> _older = [];
    private readonly List<Entry> _newer = [];
    private readonly Stack<PartAccumulator<TSource, TValue>> _spare = new();
    private PartAccumulator<TSource, TValue>? _newerTotal;

    public int Count => _older.Count + _newer.Count;

    public override void Push(long step, Accumulator<TSource, TValue> state)
    {
        _newer.Add(new(step, Rent()));
        _newer[^1].State.Merge(state);
        (_newerTotal ??= Rent()).Merge(state);
    }

    public override void DropBefore(long step)
    {
        while (_older.Count > 0 ? _older[^1].Step < step : _newer.Count > 0 && _newer[0].Step < step)
        {
            if (_older.Count == 0)
            {
                MoveNewerToOlder();
            }

            Return(_older[^1].State);
            _older.RemoveAt(_older.Count - 1);
        }
    }

    public override TValue Read() => ReadOf(this);

    /// <summary>Reads this window, or one that includes it, through one of our spare accumulators.</summary>
    public TValue ReadOf(SlidingWindow<TSource, TValue> whole)
    {
        PartAccumulator<TSource, TValue> total = Rent();
        whole.CopyTo(total, StepNumber.None);
        TValue value = total.Read();
        Return(total);
        return value;
    }

    public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        if (_newer.Count > 0 && _newer[0].Step >= firstStep)
        {
            total.Merge(_newerTotal!);
        }
        else
        {
            foreach (Entry entry in _newer)
            {
                if (entry.Step >= firstStep)
                {
                    total.Merge(entry.State);
                }
            }
        }

        // The oldest entry that is wanted already includes the rest of the older stack.
        for (int at = _older.Count - 1; at >= 0; at--)
        {
            if (_older[at].Step >= firstStep)
            {
                total.Merge(_older[at].State);
                return;
            }
        }
    }

    public override void WritePart(StateWriter writer)
    {
        foreach (List<Entry> stack in (ReadOnlySpan<List<Entry>>)[_older, _newer])
        {
            writer.Number(stack.Count);
            foreach ((long step, PartAccumulator<TSource, TValue> state) in stack)
            {
                writer.Step(step);
                state.WritePart(writer);
            }
        }
    }

    public override void LoadPart(ref StateReader reader)
    {
        foreach (List<Entry> stack in (ReadOnlySpan<List<Entry>>)[_older, _newer])
        {
            for (long count = reader.Number("number of steps", 0, WindowSize.MaxSteps); count > 0; count--)
            {
                stack.Add(new(reader.Step(), Rent()));
                stack[^1].State.LoadPart(ref reader);
            }
        }

        long[] steps = [.. Enumerable.Reverse(_older).Concat(_newer).Select(entry => entry.Step)];
        reader.Require(steps.Zip(steps.Skip(1)).All(pair => pair.First < pair.Second), "its steps are repeated or out of order");
        StateReader.RequireNoOverflow(StateReader.StepsOverflow, () => _newer.ForEach(step => (_newerTotal ??= Rent()).Merge(step.State)));
    }

    /// <summary>Hands over the steps of the newer stack, and gives the last of them.</summary>
    public long MoveNewerTo(Action<long, Accumulator<TSource, TValue>> take)
    {
        long last = _newer is [.., Entry newest] ? newest.Step : StepNumber.None;
        _newer.ForEach(entry => take(entry.Step, entry.State));
        _newer.Clear();
        _newerTotal = null;
        return last;
    }

    private void MoveNewerToOlder()
    {
        for (int at = _newer.Count - 1; at >= 0; at--)
        {
            if (_older.Count > 0)
            {
                _newer[at].State.Merge(_older[^1].State);
            }

            _older.Add(_newer[at]);
        }

        _newer.Clear();
        Return(_newerTotal!);
        _newerTotal = null;
    }

    private PartAccumulator<TSource, TValue> Rent() => _spare.TryPop(out PartAccumulator<TSource, TValue>? state) ? state : create();

    private void Return(PartAccumulator<TSource, TValue> state)
    {
        // Only a few spares are kept, so that a window with fewer steps than before gives its memory back.
        if (_spare.Count < 3)
        {
            state.Reset(randomSeed: 0);
            _spare.Push(state);
        }
    }

    private readonly record struct Entry(long Step, PartAccumulator<TSource, TValue> State);
}
