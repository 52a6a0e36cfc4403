namespace Sketch.Linq.Measures;

/// <summary>An approximate count. Items are counted in a long and handed to the sketch in bulk, which gives the same state.</summary>
internal sealed class CountMeasure<TSource, TSketch, TValue>(
    string name, ISketchPlan<TSketch> plan, Func<TSketch, TValue> read, SketchCodec<TSketch>? codec)
    : SketchMeasure<TSource, TSketch, TValue>(name, plan, read, codec)
    where TSketch : class, ICountSink, ISketch<TSketch>
{
    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this);

    private sealed class State(CountMeasure<TSource, TSketch, TValue> measure) : SketchAccumulator<TSource, TSketch, TValue>(measure)
    {
        private long _count;

        public override bool CallsUser => false;

        public override void Add(TSource item) => _count++;

        public override void AddSpan(ReadOnlySpan<TSource> items) => _count += items.Length;

        protected override void AddEach(IEnumerable<TSource> source) => _count += source.LongCount();

        protected override void Flush()
        {
            Sketch.Add(_count);
            _count = 0;
        }
    }
}
