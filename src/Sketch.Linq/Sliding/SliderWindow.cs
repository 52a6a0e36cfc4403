namespace Sketch.Linq.Sliding;

/// <summary>The sliding window of a part that has a <see cref="Slider{TState}"/>. It links that to the accumulators.</summary>
/// <remarks>
/// Beside the slider it may have two stacks, for two kinds of step. One kind comes from a checkpoint of release 1.2 or earlier, which has
/// totals of several steps that can't be taken apart. The other is a step that is faster to merge whole than to feed to the slider.
/// </remarks>
internal abstract class SliderWindow<TSource, TValue, TState, TSlider>(TSlider slider) : PartWindow<TSource, TValue>
    where TSlider : Slider<TState>
{
    private TwoStacksWindow<TSource, TValue>? _stacks;

    // No step in the window is before the first of these. The last is stored, as a slider may keep no trace of a step whose items were
    // all filtered out, and a resumed query must know that it has closed.
    private long _firstStep = StepNumber.None;
    private long _lastStep = StepNumber.None;

    protected TSlider Slider => slider;

    public sealed override void Push(long step, Accumulator<TSource, TValue> state)
    {
        if (IsFasterMerged(state, _stacks?.Count ?? 0))
        {
            (_stacks ??= new(NewState)).Push(step, state);
        }
        else
        {
            PushToSlider(step, state);
        }

        _firstStep = _lastStep == StepNumber.None && _stacks is null ? step : _firstStep;
        _lastStep = step;
    }

    public sealed override void DropBefore(long step)
    {
        if (step > _firstStep)
        {
            slider.DropBefore(step);
            _stacks?.DropBefore(step);
            _stacks = _stacks?.Count > 0 ? _stacks : null;
            _firstStep = step;
            _lastStep = _lastStep < step ? StepNumber.None : _lastStep;
        }
    }

    public sealed override TValue Read() => _stacks is null ? ReadSlider() : _stacks.ReadOf(this);

    public sealed override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        _stacks?.CopyTo(total, firstStep);
        slider.CopyTo(StateOf(total), firstStep);
    }

    public override void WritePart(StateWriter writer)
    {
        writer.Extra(Extra.Sliders);
        (_stacks ?? new(NewState)).WritePart(writer);
        writer.Step(_lastStep);
        slider.Write(writer);
    }

    public override void LoadPart(ref StateReader reader)
    {
        var stacks = new TwoStacksWindow<TSource, TValue>(NewState);
        stacks.LoadPart(ref reader);
        if (reader.Has(Extra.Sliders))
        {
            if ((_lastStep = reader.StepOrNone()) != StepNumber.None)
            {
                reader.Steps.Note(_lastStep);
            }

            slider.Load(ref reader);
        }
        else
        {
            _lastStep = stacks.MoveNewerTo(PushToSlider);
        }

        _stacks = stacks.Count > 0 ? stacks : null;
    }

    /// <summary>Says whether a step should go to the stacks, given how many steps they have.</summary>
    protected virtual bool IsFasterMerged(Accumulator<TSource, TValue> state, int stacked) => false;

    protected abstract PartAccumulator<TSource, TValue> NewState();

    protected virtual TState StateOf(Accumulator<TSource, TValue> accumulator) => (TState)(object)accumulator;

    protected abstract TValue ReadSlider();

    protected virtual void PushToSlider(long step, Accumulator<TSource, TValue> state) => slider.Push(step, StateOf(state));
}
