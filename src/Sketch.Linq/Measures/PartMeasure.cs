namespace Sketch.Linq.Measures;

/// <summary>A measure that has a state of its own, as opposed to one that only combines or wraps other measures.</summary>
internal abstract class PartMeasure<TSource, TValue> : Measure<TSource, TValue>
{
    private Func<PartAccumulator<TSource, TValue>>? _createStep;

    internal sealed override Accumulator<TSource, TValue> Create(Scope scope = default) => CreatePart(scope);

    /// <summary>Two stacks work for any measure that merges. A measure that has a slider overrides this.</summary>
    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) =>
        new TwoStacksWindow<TSource, TValue>(_createStep ??= CreateStep);

    internal sealed override WindowCost CostOf(WindowLoad load, int openSteps) =>
        (load.IsLive ? CostOfLive(load) : CostOfClosed(load)).WithOpen(openSteps * (double)Traits.MaxBytes);

    public PartAccumulator<TSource, TValue> CreateStep() => CreatePart(new(Population.Many));

    protected abstract PartAccumulator<TSource, TValue> CreatePart(Scope scope);

    protected virtual WindowCost CostOfClosed(WindowLoad load) => new(load.TwoStacks(Traits.MaxBytes));

    /// <summary>The most that the closed steps of a live object take, apart from a fixed amount for each.</summary>
    protected virtual double BytesOfLive(WindowLoad load) => 1.25 * load.LiveStates * Traits.MaxBytes;

    private WindowCost CostOfLive(WindowLoad load)
    {
        const int BytesPerState = 600;
        double bytes = BytesOfLive(load);
        return new(bytes + (load.LiveStates * BytesPerState), CostOfClosed(load).Dial is Dial dial ? dial with { Bytes = bytes } : null);
    }
}
