namespace Sketch.Linq.Measures;

/// <summary>Gives a measure a name in stored bytes. It uses the inner accumulators as they are, so it adds no cost per item.</summary>
internal sealed class NamedMeasure<TSource, TValue>(Measure<TSource, TValue> inner, string name) : Measure<TSource, TValue>
{
    internal override Traits Traits => inner.Traits;

    internal override IEnumerable<string> Names => [name];

    internal override WindowCost CostOf(WindowLoad load, int openSteps) => inner.CostOf(load, openSteps);

    internal override Outline Outline() => inner.Outline().Named(name);

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => inner.Create(scope);

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => inner.CreateWindow(scope);
}
