namespace Sketch.Linq.Measures;

/// <summary>Wraps a measure without adding state. Derived types say how items reach it, and how its result is converted.</summary>
internal abstract class WrappedMeasure<TSource, TItem, TInner, TValue>(Measure<TItem, TInner> inner) : Measure<TSource, TValue>
{
    internal override Traits Traits => inner.Traits;

    internal override IEnumerable<string> Names => inner.Names;

    protected Measure<TItem, TInner> Inner => inner;

    internal override WindowCost CostOf(WindowLoad load, int openSteps) => inner.CostOf(load, openSteps);

    internal override Outline Outline() => inner.Outline();

    internal sealed override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) =>
        new Window(this, inner.CreateWindow(scope));

    protected abstract TValue Read(SlidingWindow<TItem, TInner> window);

    protected abstract class Wrapper(Accumulator<TItem, TInner> inner) : Accumulator<TSource, TValue>
    {
        public Accumulator<TItem, TInner> Inner => inner;

        public sealed override void Reset(ulong randomSeed) => inner.Reset(randomSeed);

        public sealed override void ListParts(List<IPart> parts) => inner.ListParts(parts);

        public sealed override void Merge(Accumulator<TSource, TValue> other) => inner.Merge(((Wrapper)other).Inner);
    }

    private sealed class Window(WrappedMeasure<TSource, TItem, TInner, TValue> measure, SlidingWindow<TItem, TInner> inner)
        : SlidingWindow<TSource, TValue>
    {
        public override void Push(long step, Accumulator<TSource, TValue> state) => inner.Push(step, ((Wrapper)state).Inner);

        public override void DropBefore(long step) => inner.DropBefore(step);

        public override TValue Read() => measure.Read(inner);

        public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep) =>
            inner.CopyTo(((Wrapper)total).Inner, firstStep);

        public override void ListParts(List<IPart> parts) => inner.ListParts(parts);
    }
}
