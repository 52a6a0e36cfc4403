using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>Each step's result covers the last few steps. Only steps with items take memory, and a gap is crossed in one jump.</summary>
/// <param name="measure">What to compute.</param>
/// <param name="panes">The steps in a window.</param>
/// <param name="emptyWindows">How many windows of a gap to emit before the jump.</param>
/// <param name="totals">Says how far back windows reach, if they are cumulative. They then come when those of one step would.</param>
internal sealed class RollingSteps<TSource, TValue>(
    Measure<TSource, TValue> measure, int panes, int emptyWindows = 0, CumulativeGrid? totals = null) : Steps<TSource, TValue>
{
    private readonly Dictionary<long, Accumulator<TSource, TValue>> _open = [];
    private readonly PriorityQueue<long, long> _order = new();
    private readonly UnseenSteps _unseen = new();
    private readonly SlidingWindow<TSource, TValue>? _window =
        totals is not null ? new CumulativeWindow<TSource, TValue>(measure, totals) : panes > 1 ? measure.CreateWindow() : null;

    private Accumulator<TSource, TValue>? _spare;

    // The step that closed last keeps its items until the next call, in case it is reopened.
    private Accumulator<TSource, TValue>? _closed;
    private long _emitThrough = long.MinValue;
    private long _lastWithItems = long.MinValue;
    private long _fillsThrough = long.MaxValue;

    public IReadOnlyDictionary<long, Accumulator<TSource, TValue>> OpenSteps => _open;

    /// <summary>Whether any window has been due, so that what follows it is a gap.</summary>
    public bool HasEmitted => _emitThrough != long.MinValue;

    public override long FirstOpen => _window is null ? Next : Math.Max(Next, _lastWithItems + 1);

    private long LastWindowWithItems => _lastWithItems == long.MinValue ? long.MinValue : _lastWithItems + panes - 1;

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

    /// <summary>The first step of the window that ends with a step.</summary>
    public long FirstOf(long last) => totals is null ? last + 1 - panes : Math.Min(
        last, ((CumulativeWindow<TSource, TValue>)_window!).FirstStepOf(last) ?? (_order.TryPeek(out long first, out _) ? first : last));

    public override void EmitThrough(long step) => _emitThrough = Math.Max(_emitThrough, step);

    /// <summary>Past a step, only windows with items are emitted.</summary>
    public void StopFillingAfter(long step) => _fillsThrough = step;

    public override bool TryClose(long limit, out TValue value)
    {
        _closed?.Reset(coins: 0);
        (_spare, _closed) = (_closed ?? _spare, null);
        if (Next < limit && (Next > _emitThrough || Next == long.MinValue || (Next > _fillsThrough && Next > LastWindowWithItems)))
        {
            Next = _order.TryPeek(out long first, out _) ? Math.Min(first, limit) : limit;
            _window?.DropBefore(FirstOf(Next));
        }

        if (Next >= limit)
        {
            value = default!;
            return false;
        }

        long step = Next++;
        _window?.DropBefore(FirstOf(step));
        if (_open.Remove(step, out _closed))
        {
            _order.Dequeue();
            _window?.Push(step, _closed);
            _lastWithItems = step;
            EmitThrough(step + panes - 1 + emptyWindows);
        }

        value = _window is null ? (_closed ?? (_spare ??= Create())).Read() : _window.Read();
        return true;
    }

    public override bool HasUnseen(long last) => _unseen.AnyIn(FirstOf(last), last);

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
        long first = FirstOf(last);
        _window.CopyTo(total, first);
        foreach (long step in _open.Keys.Where(step => step >= first && step <= last).Order())
        {
            total.Merge(_open[step]);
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
        _unseen.DropBefore(Next == long.MinValue ? Next : FirstOf(Next));
        _unseen.Write(writer);
    }

    public override LoadedSteps Load(ref ByteReader reader, long reached)
    {
        _emitThrough = reader.StepOrNone();
        reader.Require(
            !HasEmitted || (Next != long.MinValue && _emitThrough <= reached + panes + TimeWindows.MostEmptyWindows),
            "it owes more windows than any query can");
        long lastOpen = long.MinValue;
        for (long count = reader.Number("number of open steps", 0, reader.Remaining); count > 0; count--)
        {
            Open(lastOpen = reader.StepAfter(lastOpen)).Load(ref reader);
        }

        long[] open = reader.Steps!.Take();
        _window?.Load(ref reader);
        long[] closed = reader.Steps!.Take();
        _lastWithItems = closed.LastOrDefault(long.MinValue);
        reader.Require(open is [] || (open[0] >= Next && open[0] > _lastWithItems), "an open step has closed");
        reader.Require(closed is [] || (closed[^1] <= Next && closed[0] >= FirstOf(Next - 1)), "a closed step is outside of its window");

        // The latest that the last closed step can be stands for them all, as a window that holds one of them holds it too.
        _unseen.Load(reader, panes == 1 || !HasEmitted ? [.. open, .. closed] : [.. open, Math.Min(Next, _emitThrough + 1 - panes)]);

        // The stored mark has the empty windows of the settings that saved it.
        if (emptyWindows < TimeWindows.MostEmptyWindows && _emitThrough >= Next && HasEmitted
            && (_emitThrough > reached + panes || panes + emptyWindows == 1))
        {
            _emitThrough = closed is [] ? Next - 1 : LastWindowWithItems + emptyWindows;
        }

        return new(lastOpen, _lastWithItems, _emitThrough);
    }

    private Accumulator<TSource, TValue> Create() => measure.Create(new(IsOneOfMany: _window is not null));
}
