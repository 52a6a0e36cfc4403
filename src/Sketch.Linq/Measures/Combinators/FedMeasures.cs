namespace Sketch.Linq.Measures;

/// <summary>Wraps a measure to filter or transform the items that it is fed. The result passes through unchanged.</summary>
internal abstract class FedMeasure<TSource, TItem, TValue>(Measure<TItem, TValue> inner)
    : WrappedMeasure<TSource, TItem, TValue, TValue>(inner)
{
    protected sealed override TValue Read(SlidingWindow<TItem, TValue> window) => window.Read();

    protected abstract class Feeder(Accumulator<TItem, TValue> inner) : Wrapper(inner)
    {
        public sealed override TValue Read() => Inner.Read();
    }
}

/// <summary>Feeds a measure only the items that pass a filter.</summary>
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

/// <summary>Feeds a measure what a selector makes of each item.</summary>
internal sealed class SelectMeasure<TSource, TItem, TValue>(Func<TSource, TItem> selector, Measure<TItem, TValue> inner)
    : FedMeasure<TSource, TItem, TValue>(inner)
{
    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(selector, Inner.Create(scope));

    private sealed class State(Func<TSource, TItem> selector, Accumulator<TItem, TValue> inner) : Feeder(inner)
    {
        public override void Add(TSource item) => Inner.Add(selector(item));
    }
}

/// <summary>Feeds a measure every element of the sequence that a selector gives for each item.</summary>
internal sealed class SelectManyMeasure<TSource, TItem, TValue>(Func<TSource, IEnumerable<TItem>> selector, Measure<TItem, TValue> inner)
    : FedMeasure<TSource, TItem, TValue>(inner)
{
    internal override Outline Outline() => base.Outline().After("flattened");

    // An item can have any number of parts, so the length of a step no longer limits them.
    internal override WindowCost CostOf(WindowLoad load, int openSteps) =>
        base.CostOf(load with { ItemsPerStep = double.PositiveInfinity }, openSteps);

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(selector, Inner.Create(scope));

    private sealed class State(Func<TSource, IEnumerable<TItem>> selector, Accumulator<TItem, TValue> inner) : Feeder(inner)
    {
        // Add the elements one by one. AddSpan may create a sketch at once, where a small group needs only a few buffered keys.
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
