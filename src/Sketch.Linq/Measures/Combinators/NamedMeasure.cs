using Sketch.Linq.Accumulators;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>Another measure under a name. It differs only in its outline, so a name costs an item nothing.</summary>
internal sealed class NamedMeasure<TSource, TValue>(Measure<TSource, TValue> inner, string name) : Measure<TSource, TValue>
{
    internal override Traits Traits => inner.Traits;

    internal override IEnumerable<string> Names => [name];

    internal override Outline Outline() => inner.Outline().Named(name);

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => inner.Create(scope);

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => inner.CreateWindow(scope);
}
