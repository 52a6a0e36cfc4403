namespace Sketch.Linq.Measures;

/// <summary>An accumulator whose state is one sketch.</summary>
internal interface IHasSketch<out TSketch>
{
    /// <summary>Gives the sketch, after adding any items that were buffered for it.</summary>
    TSketch Flushed();
}

/// <summary>A measure whose state is one sketch. Derived types say how items get into it.</summary>
/// <param name="name">The operator, for error messages.</param>
/// <param name="plan">Makes the sketches.</param>
/// <param name="read">Gives a result that shares nothing with the sketch.</param>
/// <param name="codec">Stores a sketch, or is null if it can't be stored.</param>
internal abstract class SketchMeasure<TSource, TSketch, TValue>(
    string name, ISketchPlan<TSketch> plan, Func<TSketch, TValue> read, SketchCodec<TSketch>? codec) : PartMeasure<TSource, TValue>
    where TSketch : class, ISketch<TSketch>
{
    /// <summary>How many threads may share an array. Set it only if the sketch's state is the same in any order of the items.</summary>
    public Parallelism Parallelism { get; init; } = Parallelism.OneThread;

    public ISketchPlan<TSketch> Plan => plan;

    public SketchCodec<TSketch> Codec => codec ?? throw new NotSupportedException(
        $"The state of {name} can't be stored. Leave it out of this query, or use the default algorithm of EstimateDistinct, " +
        "EstimateF2 or ApproxCount in its place.");

    internal override Traits Traits => new(plan.MaxBytes, plan.MergeRefusal, Parallelism);

    public TValue Read(TSketch sketch) => read(sketch);

    internal sealed override Outline Outline() => Storage.Outline.Of(StoredName());

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) =>
        Sliders.For(plan) is Slider<TSketch> slider ? CreateWindow(slider) : base.CreateWindow(scope);

    protected virtual SlidingWindow<TSource, TValue> CreateWindow(Slider<TSketch> slider) => new Window(this, slider);

    protected override WindowCost CostOfClosed(WindowLoad load) => Sliders.CostOf(plan, load);

    protected override double BytesOfLive(WindowLoad load) =>
        plan is SetPlan set ? load.Thinned(8.0 * set.Capacity) : base.BytesOfLive(load);

    protected virtual string StoredName() => Codec.StoredName();

    protected class Window(SketchMeasure<TSource, TSketch, TValue> measure, Slider<TSketch> slider)
        : SliderWindow<TSource, TValue, TSketch, Slider<TSketch>>(slider)
    {
        protected override PartAccumulator<TSource, TValue> NewState() => measure.CreateStep();

        protected override TSketch StateOf(Accumulator<TSource, TValue> accumulator) => ((IHasSketch<TSketch>)accumulator).Flushed();

        protected override TValue ReadSlider() => measure.Read(((IHasTotal<TSketch>)Slider).Total);
    }
}
