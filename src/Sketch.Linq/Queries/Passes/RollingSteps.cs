using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>Each step's result covers the last few steps. Only steps with items take memory, and a gap is crossed in one jump.</summary>
/// <param name="measure">What to compute.</param>
/// <param name="panes">The steps in a window.</param>
/// <param name="emptyWindows">How many windows of a gap to emit before the jump.</param>
internal sealed class RollingSteps<TSource, TValue>(Measure<TSource, TValue> measure, int panes, int emptyWindows = 0)
    : Steps<TSource, TValue>
{
    private readonly Dictionary<long, Accumulator<TSource, TValue>> _open = [];
    private readonly PriorityQueue<long, long> _order = new();
    private readonly SlidingWindow<TSource, TValue>? _window = panes > 1 ? measure.CreateWindow() : null;
    private Accumulator<TSource, TValue>? _spare;

    // The step that closed last keeps its items until the next call, in case it is reopened.
    private Accumulator<TSource, TValue>? _closed;
    private long _emitThrough = long.MinValue;

    public IReadOnlyDictionary<long, Accumulator<TSource, TValue>> OpenSteps => _open;

    public override Accumulator<TSource, TValue> Open(long step)
    {
        if (!_open.TryGetValue(step, out Accumulator<TSource, TValue>? pane))
        {
            (pane, _spare) = (_spare ?? Create(), null);
            pane.Reset(coins: (ulong)step);
            _open.Add(step, pane);
            _order.Enqueue(step, step);
        }

        return pane;
    }

    public override void EmitThrough(long step) => _emitThrough = Math.Max(_emitThrough, step);

    public override bool TryClose(long limit, out TValue value)
    {
        _closed?.Reset(coins: 0);
        (_spare, _closed) = (_closed ?? _spare, null);
        if (Next < limit && (Next > _emitThrough || Next == long.MinValue))
        {
            Next = _order.TryPeek(out long first, out _) ? Math.Min(first, limit) : limit;
            _window?.DropBefore(Next + 1 - panes);
        }

        if (Next >= limit)
        {
            value = default!;
            return false;
        }

        long step = Next++;
        _window?.DropBefore(step + 1 - panes);
        if (_open.Remove(step, out _closed))
        {
            _order.Dequeue();
            _window?.Push(step, _closed);
            EmitThrough(step + panes - 1 + emptyWindows);
        }

        value = _window is null ? (_closed ?? (_spare ??= Create())).Read() : _window.Read();
        return true;
    }

    // A sliding window has the step's items already.
    public override void Reopen()
    {
        EmitThrough(--Next);
        if (_window is null && _closed is not null)
        {
            _open.Add(Next, _closed);
        }
    }

    /// <summary>The window that ends with a step, as far as it has got. It changes no later result.</summary>
    public TValue Peek(long last)
    {
        if (_window is null)
        {
            return (_open.GetValueOrDefault(last) ?? Create()).Read();
        }

        Accumulator<TSource, TValue> total = measure.Create();
        _window.CopyTo(total, last + 1 - panes);
        for (long step = last + 1 - panes; step <= last; step++)
        {
            if (_open.TryGetValue(step, out Accumulator<TSource, TValue>? pane))
            {
                total.Merge(pane);
            }
        }

        return total.Read();
    }

    public override void Write(ByteWriter writer)
    {
        writer.Signed(_emitThrough);
        writer.Number(_open.Count);
        foreach (long step in _open.Keys.Order())
        {
            writer.Signed(step);
            _open[step].Write(writer);
        }

        _window?.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        _emitThrough = reader.Step();
        for (long count = reader.Number("number of open steps", 0, reader.Remaining), least = Next; count > 0; count--)
        {
            long step = reader.Step();
            reader.Require(step >= least && step != long.MinValue, "its open steps are out of order");
            Open(step).Load(ref reader);
            least = step + 1;
        }

        _window?.Load(ref reader);
    }

    private Accumulator<TSource, TValue> Create() => measure.Create(new(IsPane: panes > 1));
}
