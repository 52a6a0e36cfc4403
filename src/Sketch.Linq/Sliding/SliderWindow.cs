using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Sliding;

/// <summary>The sliding window of a part that has a <see cref="Slider{TState}"/>. It links that to the accumulators.</summary>
/// <remarks>
/// Releases up to 1.2 stored every window as two stacks. The newer stack has plain steps, and those go into the slider. The entries of
/// the older stack are totals of several steps, which can't be taken apart, so that stack stays beside the slider until it has expired.
/// </remarks>
internal abstract class SliderWindow<TSource, TValue, TState, TSlider>(TSlider slider) : PartWindow<TSource, TValue>
    where TSlider : Slider<TState>
{
    private TwoStacksWindow<TSource, TValue>? _inherited;

    // A slider may keep no trace of a step whose items were all filtered out, but a resumed query must know that it has closed.
    private long _lastStep = StepNumber.None;

    protected TSlider Slider => slider;

    public sealed override void Push(long step, Accumulator<TSource, TValue> state)
    {
        PushToSlider(step, state);
        _lastStep = step;
    }

    public sealed override void DropBefore(long step)
    {
        slider.DropBefore(step);
        _inherited?.DropBefore(step);
        _inherited = _inherited is { IsEmpty: false } ? _inherited : null;
        _lastStep = _lastStep < step ? StepNumber.None : _lastStep;
    }

    public sealed override TValue Read()
    {
        if (_inherited is null)
        {
            return ReadSlider();
        }

        PartAccumulator<TSource, TValue> total = NewState();
        CopyTo(total, StepNumber.None);
        return total.Read();
    }

    public sealed override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        _inherited?.CopyTo(total, firstStep);
        slider.CopyTo(StateOf(total), firstStep);
    }

    public override void WritePart(StateWriter writer)
    {
        writer.Extra(Extra.Sliders);
        (_inherited ?? new(NewState)).WritePart(writer);
        writer.Step(_lastStep);
        slider.Write(writer);
    }

    public override void LoadPart(ref StateReader reader)
    {
        var stacks = new TwoStacksWindow<TSource, TValue>(NewState);
        stacks.LoadPart(ref reader);
        stacks.MoveNewerTo(this);
        _inherited = stacks.IsEmpty ? null : stacks;
        if (reader.Has(Extra.Sliders))
        {
            reader.Require(_lastStep == StepNumber.None, "a window has its steps in two forms");
            if ((_lastStep = reader.StepOrNone()) != StepNumber.None)
            {
                reader.Steps.Note(_lastStep);
            }

            slider.Load(ref reader);
        }
    }

    protected abstract PartAccumulator<TSource, TValue> NewState();

    protected abstract TState StateOf(Accumulator<TSource, TValue> accumulator);

    protected abstract TValue ReadSlider();

    protected virtual void PushToSlider(long step, Accumulator<TSource, TValue> state) => slider.Push(step, StateOf(state));
}
