using Sketch.Linq.Accumulators;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>Another measure, with a step before it that picks its items.</summary>
internal abstract class FedMeasure<TSource, TItem, TValue>(Measure<TItem, TValue> inner)
    : WrappedMeasure<TSource, TItem, TValue, TValue>(inner)
{
    protected sealed override TValue Read(SlidingWindow<TItem, TValue> window) => window.Read();

    protected abstract class Feeder(Accumulator<TItem, TValue> inner) : Wrapper(inner)
    {
        public sealed override TValue Read() => Inner.Read();
    }
}

internal sealed class WhereMeasure<TSource, TValue>(Func<TSource, bool> filter, Measure<TSource, TValue> inner)
    : FedMeasure<TSource, TSource, TValue>(inner)
{
    internal override Outline Outline() => base.Outline().After("filtered");

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(filter, Inner.Create(scope));

    private sealed class State(Func<TSource, bool> filter, Accumulator<TSource, TValue> inner) : Feeder(inner)
    {
        public override void Add(TSource item)
        {
            if (filter(item))
            {
                Inner.Add(item);
            }
        }
    }
}

internal sealed class SelectMeasure<TSource, TItem, TValue>(Func<TSource, TItem> selector, Measure<TItem, TValue> inner)
    : FedMeasure<TSource, TItem, TValue>(inner)
{
    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(selector, Inner.Create(scope));

    private sealed class State(Func<TSource, TItem> selector, Accumulator<TItem, TValue> inner) : Feeder(inner)
    {
        public override void Add(TSource item) => Inner.Add(selector(item));
    }
}

internal sealed class SelectManyMeasure<TSource, TItem, TValue>(Func<TSource, IEnumerable<TItem>> selector, Measure<TItem, TValue> inner)
    : FedMeasure<TSource, TItem, TValue>(inner)
{
    internal override Outline Outline() => base.Outline().After("flattened");

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(selector, Inner.Create(scope));

    private sealed class State(Func<TSource, IEnumerable<TItem>> selector, Accumulator<TItem, TValue> inner) : Feeder(inner)
    {
        // One by one, as a span would give each small group a sketch of its own.
        public override void Add(TSource item)
        {
            foreach (TItem part in selector(item) ?? throw new InvalidOperationException(
                "The selector of SelectMany returned null. Return an empty sequence for an item with no parts."))
            {
                Inner.Add(part);
            }
        }
    }
}
