namespace Sketch.Linq.Measures;

/// <summary>Counts items exactly. Unlike an <see cref="AggregateMeasure{TSource, TState, TValue}"/>, it adds a span at once.</summary>
internal sealed class ExactCountMeasure<TSource> : PartMeasure<TSource, long>
{
    internal override Traits Traits => new(sizeof(long), MergeRefusal: null, Parallelism.Any);

    internal override Outline Outline() => Storage.Outline.Of("count");

    protected override PartAccumulator<TSource, long> CreatePart(Scope scope) => new State();

    internal override SlidingWindow<TSource, long> CreateWindow(Scope scope = default) => new Window();

    // A step is its number and its count, in a list with room to spare.
    protected override WindowCost CostOfClosed(WindowLoad load) => new(200 + (32.0 * load.Steps));

    private sealed class Window() : SliderWindow<TSource, long, ICount, CountSlider>(new())
    {
        protected override PartAccumulator<TSource, long> NewState() => new State();

        protected override long ReadSlider() => Slider.Value;
    }

    private sealed class State : PartAccumulator<TSource, long, State>, ICount
    {
        public long Value { get; set; }

        public override bool CallsUser => false;

        public override void Add(TSource item) => Value = checked(Value + 1);

        public override void AddSpan(ReadOnlySpan<TSource> items) => Value = checked(Value + items.Length);

        public override long Read() => Value;

        public override void Reset(ulong randomSeed) => Value = 0;

        public override void WritePart(StateWriter writer) => writer.Number(Value);

        public override void LoadPart(ref StateReader reader) => Value = reader.Number("count");

        protected override void Merge(State other) => Value = checked(Value + other.Value);
    }
}
