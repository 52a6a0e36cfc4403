namespace Sketch.Linq.Passes;

/// <summary>
/// The steps of <c>Rolling</c>, where each result covers the last few steps. Only steps with items take memory, and a gap of empty
/// windows is crossed in one jump.
/// </summary>
/// <param name="measure">What to compute.</param>
/// <param name="length">The number of steps in a window.</param>
/// <param name="emptyWindows">How many empty windows of a gap get a result before the jump.</param>
/// <param name="cumulative">For cumulative windows, says how far back they reach. They are due when windows of one step would be.</param>
internal sealed class RollingSteps<TSource, TValue>(
    Measure<TSource, TValue> measure, int length, int emptyWindows = 0, CumulativeGrid? cumulative = null) : Steps<TSource, TValue>
{
    private readonly OpenSteps<Accumulator<TSource, TValue>> _open = new();
    private readonly UnseenSteps _unseen = new();

    // The closed steps. Windows of one step need none.
    private readonly SlidingWindow<TSource, TValue>? _window =
        cumulative is not null ? new CumulativeWindow<TSource, TValue>(measure, cumulative) : length > 1 ? measure.CreateWindow() : null;

    // The step that closed last keeps its items until the next call, in case it is reopened. Its accumulator is then used again.
    private Accumulator<TSource, TValue>? _closed;
    private Accumulator<TSource, TValue>? _spare;

    private long _emitThrough = StepNumber.None;
    private long _lastWithItems = StepNumber.None;
    private long? _fillsThrough;

    public IReadOnlyCollection<long> OpenSteps => _open;

    /// <summary>Whether any window has been due. Empty windows after that are a gap, and those before are not.</summary>
    public bool HasEmitted => _emitThrough != StepNumber.None;

    public override long FirstOpen => _window is null ? Next : Math.Max(Next, _lastWithItems + 1);

    private long LastWindowWithItems => _lastWithItems == StepNumber.None ? StepNumber.None : _lastWithItems + length - 1;

    private bool SkipsNext => Next > _emitThrough || Next == StepNumber.None || (Next > _fillsThrough && Next > LastWindowWithItems);

    public bool IsOpen(long step) => _open[step] is not null;

    public override Accumulator<TSource, TValue> Open(long step)
    {
        if (_open[step] is not Accumulator<TSource, TValue> state)
        {
            state = _spare ?? Create();
            _spare = null;
            state.Reset(randomSeed: (ulong)step);
            _open.Add(step, state);
        }

        return state;
    }

    /// <summary>The first step of the window that ends with a step.</summary>
    public long FirstOf(long last) => _window is CumulativeWindow<TSource, TValue> total
        ? Math.Min(last, total.FirstStepOf(last) ?? _open.First ?? last)
        : last + 1 - length;

    public override void EmitThrough(long step) => _emitThrough = Math.Max(_emitThrough, step);

    /// <summary>Past a step, only windows with items get a result.</summary>
    public void StopFillingAfter(long step) => _fillsThrough = step;

    public override bool TryClose(long limit, out TValue value)
    {
        _closed?.Reset(randomSeed: 0);
        _spare = _closed ?? _spare;
        _closed = null;
        if (Next < limit && SkipsNext)
        {
            Next = Math.Min(_open.First ?? limit, limit);
            _window?.DropBefore(FirstOf(Next));
        }

        if (Next >= limit)
        {
            value = default!;
            return false;
        }

        long step = Next++;
        _window?.DropBefore(FirstOf(step));
        if (_open.First == step)
        {
            _closed = _open.TakeFirst();
            _window?.Push(step, _closed);
            _lastWithItems = step;
            EmitThrough(LastWindowWithItems + emptyWindows);
        }

        value = _window is null ? (_closed ?? (_spare ??= Create())).Read() : _window.Read();
        return true;
    }

    public override bool HasUnseen(long last) => _unseen.AnyIn(FirstOf(last), last);

    public override void Reopen()
    {
        EmitThrough(--Next);

        // A sliding window has taken the step's items already, and keeps them.
        if (_window is null && _closed is not null)
        {
            _open.Add(Next, _closed);
        }
    }

    /// <summary>Gives the window that ends with a step, as far as it has got. This changes no later result.</summary>
    public TValue Peek(long last)
    {
        if (_window is null)
        {
            return (_open[last] ?? Create()).Read();
        }

        // No later result needs the step that is about to leave. Without it, the window can mostly give its total in one piece.
        _window.DropBefore(Next == StepNumber.None ? Next : FirstOf(Next));
        Accumulator<TSource, TValue> total = measure.Create();
        long first = FirstOf(last);
        _window.CopyTo(total, first);
        foreach (long step in _open.Where(step => step >= first && step <= last))
        {
            total.Merge(_open[step]!);
        }

        return total.Read();
    }

    public override void Write(StateWriter writer)
    {
        writer.Step(_emitThrough);
        writer.Number(_open.Count);
        foreach (long step in _open)
        {
            writer.Step(step);
            writer.Parts(_open[step]!);
        }

        _window?.Write(writer);
        _unseen.DropBefore(Next == StepNumber.None ? Next : FirstOf(Next));
        _unseen.Write(writer);
    }

    public override LoadedSteps Load(ref StateReader reader, long reached)
    {
        _emitThrough = reader.StepOrNone();
        reader.Require(
            !HasEmitted || (Next != StepNumber.None && _emitThrough <= reached + length + TimeWindows.MostEmptyWindows),
            "it owes more windows than any query can");
        long lastOpen = StepNumber.None;
        for (long count = reader.Length("number of open steps"); count > 0; count--)
        {
            reader.Parts(Open(lastOpen = reader.Step(after: lastOpen)));
        }

        long[] open = reader.Steps.Take();
        _window?.Load(ref reader);
        long[] closed = reader.Steps.Take();
        _lastWithItems = closed.LastOrDefault(StepNumber.None);
        reader.Require(open is [] || (open[0] >= Next && open[0] > _lastWithItems), "an open step has closed");
        reader.Require(closed is [] || (closed[^1] <= Next && closed[0] >= FirstOf(Next - 1)), "a closed step is outside of its window");

        // A part that was dropped may have held the only trace of a closed step. So we take the latest step that can have had items,
        // which stands for all closed ones: a later window that holds any of them holds that one too.
        _unseen.Load(reader, length == 1 || !HasEmitted ? [.. open, .. closed] : [.. open, Math.Min(Next, _emitThrough + 1 - length)]);

        // The checkpoint may owe empty windows because it was saved with IncludeEmpty. If this query is without it, they are dropped.
        if (emptyWindows < TimeWindows.MostEmptyWindows && _emitThrough >= Next && HasEmitted
            && (_emitThrough > reached + length || length + emptyWindows == 1))
        {
            _emitThrough = closed is [] ? Next - 1 : LastWindowWithItems + emptyWindows;
        }

        return new(lastOpen, _lastWithItems, _emitThrough);
    }

    private Accumulator<TSource, TValue> Create() => measure.Create(new(_window is null ? Population.Few : Population.Many));
}
