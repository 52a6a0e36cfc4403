namespace Sketch.Linq.Measures;

/// <summary>Wraps a measure so that the result is a copy of its state, as a <see cref="Summary{TSource, TValue}"/>.</summary>
internal sealed class SummaryMeasure<TSource, TValue>(Measure<TSource, TValue> inner)
    : WrappedMeasure<TSource, TSource, TValue, Summary<TSource, TValue>>(inner)
{
    internal override Accumulator<TSource, Summary<TSource, TValue>> Create(Scope scope = default) => new State(Inner, Inner.Create(scope));

    protected override Summary<TSource, TValue> Read(SlidingWindow<TSource, TValue> window)
    {
        Accumulator<TSource, TValue> total = Inner.Create();
        window.CopyTo(total, StepNumber.None);
        return new(Inner, total);
    }

    private sealed class State(Measure<TSource, TValue> measure, Accumulator<TSource, TValue> inner) : Wrapper(inner)
    {
        public override void Add(TSource item) => Inner.Add(item);

        public override void AddSpan(ReadOnlySpan<TSource> items) => Inner.AddSpan(items);

        public override Summary<TSource, TValue> Read() => new(measure, measure.CopyOf(Inner));
    }
}
