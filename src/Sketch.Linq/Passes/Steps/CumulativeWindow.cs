using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>The closed steps of a cumulative window. They all leave together, so one total holds them, however many there are.</summary>
internal sealed class CumulativeWindow<TSource, TValue>(Measure<TSource, TValue> measure, CumulativeGrid grid)
    : SlidingWindow<TSource, TValue>
{
    private Accumulator<TSource, TValue>? _total;
    private GroupTally? _groups;
    private long _first;
    private long _last;

    /// <summary>Where the window that ends with a step begins, or null if that is up to an item in a step that is still open.</summary>
    public long? FirstStepOf(long last) => grid.FirstStepOf(last) ?? (_total is null ? null : _first);

    public override void Push(long step, Accumulator<TSource, TValue> pane)
    {
        (_first, _last) = (FirstStepOf(step) ?? step, step);
        (_total ??= NewTotal()).Merge(pane);

        // A merge keeps no limit, and this total may never end.
        if (_groups!.Most > 0 && _groups.Count > _groups.Most)
        {
            throw GroupTally.TooMany(_groups.Most, " in a cumulative window, nested and zipped ones included");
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

    public override void Write(ByteWriter writer)
    {
        writer.Signed(_total is null ? long.MinValue : _first);
        if (_total is not null)
        {
            writer.Signed(_last);
            _total.Write(writer);
        }
    }

    public override void Load(ref ByteReader reader)
    {
        if ((_first = reader.StepOrNone()) != long.MinValue)
        {
            reader.Steps!.Check(_first);
            _last = reader.Step();
            reader.Require(_first <= _last && _first == (grid.FirstStepOf(_last) ?? _first), "its total didn't begin with this period");
            (_total = NewTotal()).Load(ref reader);
        }
    }

    private Accumulator<TSource, TValue> NewTotal() => measure.Create(new(Groups: _groups = new(measure.Traits.MaxGroups)));
}
