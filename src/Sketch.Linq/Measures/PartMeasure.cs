using Sketch.Linq.Accumulators;
using Sketch.Linq.Sliding;

namespace Sketch.Linq.Measures;

/// <summary>A measure that has a state of its own, as opposed to one that only combines or wraps other measures.</summary>
internal abstract class PartMeasure<TSource, TValue> : Measure<TSource, TValue>
{
    private Func<PartAccumulator<TSource, TValue>>? _createStep;

    internal sealed override Accumulator<TSource, TValue> Create(Scope scope = default) => CreatePart(scope);

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => CreateTwoStacks();

    /// <summary>Starts the kind of sliding window that works for any measure that merges.</summary>
    public TwoStacksWindow<TSource, TValue> CreateTwoStacks() => new(_createStep ??= () => CreatePart(new(Population.Many)));

    protected abstract PartAccumulator<TSource, TValue> CreatePart(Scope scope);
}
