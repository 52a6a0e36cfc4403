using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>
/// A sliding window of any one part that merges, with an accumulator per step. Sketches can't subtract, so this is a queue of two
/// stacks: the newer panes are merged into one total as they come, and each older pane holds itself and all the older stack's
/// later ones. A step costs an amortised five merges, however many panes there are.
/// </summary>
internal sealed class PaneQueue<TSource, TValue>(Measure<TSource, TValue> measure) : SlidingWindow<TSource, TValue>, IPart
{
    // The oldest of the older panes is last, and so is the newest of the newer.
    private readonly List<Pane> _older = [];
    private readonly List<Pane> _newer = [];
    private readonly Stack<Accumulator<TSource, TValue>> _spare = new();
    private Accumulator<TSource, TValue>? _newerTotal;

    public override void Push(long step, Accumulator<TSource, TValue> pane)
    {
        _newer.Add(new(step, Rent()));
        _newer[^1].State.Merge(pane);
        (_newerTotal ??= Rent()).Merge(pane);
    }

    public override void DropBefore(long step)
    {
        while (_older.Count > 0 ? _older[^1].Step < step : _newer.Count > 0 && _newer[0].Step < step)
        {
            if (_older.Count == 0)
            {
                TurnOver();
            }

            Return(_older[^1].State);
            _older.RemoveAt(_older.Count - 1);
        }
    }

    public override TValue Read()
    {
        Accumulator<TSource, TValue> total = Rent();
        CopyTo(total, long.MinValue);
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
            foreach (Pane pane in _newer)
            {
                if (pane.Step >= firstStep)
                {
                    total.Merge(pane.State);
                }
            }
        }

        int at = _older.Count - 1;
        while (at >= 0 && _older[at].Step < firstStep)
        {
            at--;
        }

        if (at >= 0)
        {
            total.Merge(_older[at].State);
        }
    }

    public void WritePart(ByteWriter writer)
    {
        foreach (List<Pane> panes in (ReadOnlySpan<List<Pane>>)[_older, _newer])
        {
            writer.Number(panes.Count);
            foreach ((long step, Accumulator<TSource, TValue> state) in panes)
            {
                writer.Signed(step);
                ((IPart)state).WritePart(writer);
            }
        }
    }

    public void LoadPart(ref ByteReader reader)
    {
        foreach (List<Pane> panes in (ReadOnlySpan<List<Pane>>)[_older, _newer])
        {
            for (long count = reader.Number("number of steps", 0, WindowSize.MaxPanes); count > 0; count--)
            {
                panes.Add(new(reader.Step(), Rent()));
                ((IPart)panes[^1].State).LoadPart(ref reader);
            }
        }

        long[] steps = [.. Enumerable.Reverse(_older).Concat(_newer).Select(pane => pane.Step)];
        reader.Require(steps.Zip(steps.Skip(1)).All(pair => pair.First < pair.Second), "its steps are repeated or out of order");
        StoredState.RequireNoOverflow(StoredState.StepsOverflow, () => _newer.ForEach(pane => (_newerTotal ??= Rent()).Merge(pane.State)));
    }

    private void TurnOver()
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

    private Accumulator<TSource, TValue> Rent() =>
        _spare.TryPop(out Accumulator<TSource, TValue>? state) ? state : measure.Create(new(IsOneOfMany: true));

    private void Return(Accumulator<TSource, TValue> state)
    {
        // A window that has thinned out gives its memory back.
        if (_spare.Count < 3)
        {
            state.Reset(coins: 0);
            _spare.Push(state);
        }
    }

    private readonly record struct Pane(long Step, Accumulator<TSource, TValue> State);
}
