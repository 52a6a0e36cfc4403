namespace Sketch.Linq.Measures;

/// <summary>A measure of how values are distributed.</summary>
internal sealed class QuantileMeasure<TSource, TValue>(
    Func<TSource, double> valueSelector, QuantilePlan plan, Func<QuantileSketch, TValue> read)
    : SketchMeasure<TSource, QuantileSketch, TValue>("EstimateQuantile", plan, read, new QuantileCodec(plan))
{
    private readonly Func<TSource, double> _valueOf = valueSelector ?? throw new ArgumentNullException(nameof(valueSelector));

    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this);

    private sealed class State(QuantileMeasure<TSource, TValue> measure) : SketchAccumulator<TSource, QuantileSketch, TValue>(measure)
    {
        public override void Add(TSource item) => Sketch.Add(measure._valueOf(item));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            QuantileSketch sketch = Sketch;
            Func<TSource, double> valueOf = measure._valueOf;
            if (Itself<TSource>.Is(valueOf))
            {
                foreach (double value in Itself<TSource>.As<double>(items))
                {
                    sketch.Add(value);
                }

                return;
            }

            foreach (TSource item in items)
            {
                sketch.Add(valueOf(item));
            }
        }
    }
}
