namespace Sketch.Linq.Passes;

/// <summary>The closed steps of a cumulative window. They all leave together, so one total holds them, however many there are.</summary>
internal sealed class CumulativeWindow<TSource, TValue>(Measure<TSource, TValue> measure, CumulativeGrid grid)
    : SlidingWindow<TSource, TValue>
{
    private Accumulator<TSource, TValue>? _total;
    private GroupLimit? _groups;
    private long _first;
    private long _last;

    /// <summary>The first step of the window that ends with a step, or null if that depends on a first item that has not come.</summary>
    public long? FirstStepOf(long last) => grid.FirstStepOf(last) ?? (_total is null ? null : _first);

    public override void Push(long step, Accumulator<TSource, TValue> state)
    {
        (_first, _last) = (FirstStepOf(step) ?? step, step);
        (_total ??= NewTotal()).Merge(state);

        // A merge doesn't check the limit on groups, and this total may grow for ever.
        if (_groups!.Most > 0 && _groups.Count > _groups.Most)
        {
            throw GroupLimit.TooMany(_groups.Most, " in a cumulative window, nested and zipped ones included");
        }
    }

    public override void DropBefore(long step) => _total = _last < step ? null : _total;

    public override TValue Read() => (_total ?? measure.Create()).Read();

    public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        if (_total is not null && _last >= firstStep)
        {
            total.Merge(_total);
        }
    }

    public override void ListParts(List<IPart> parts) => _total?.ListParts(parts);

    public override void Write(StateWriter writer)
    {
        writer.Step(_total is null ? null : _first);
        if (_total is not null)
        {
            writer.Step(_last);
            base.Write(writer);
        }
    }

    public override void Load(ref StateReader reader)
    {
        if ((_first = reader.StepOrNone()) != StepNumber.None)
        {
            reader.Steps.Check?.Invoke(_first);
            _last = reader.Step();
            reader.Require(_first <= _last && _first == (grid.FirstStepOf(_last) ?? _first), "its total didn't begin with this period");
            _total = NewTotal();
            base.Load(ref reader);
        }
    }

    private Accumulator<TSource, TValue> NewTotal() => measure.Create(new(Groups: _groups = new(measure.Traits.MaxGroups)));
}
