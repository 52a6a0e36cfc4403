namespace Sketch.Linq.Measures;

/// <summary>Wraps a measure to apply a selector to its result.</summary>
internal sealed class MappedMeasure<TSource, TInner, TValue>(Measure<TSource, TInner> inner, Func<TInner, TValue> selector)
    : WrappedMeasure<TSource, TSource, TInner, TValue>(inner)
{
    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(Inner.Create(scope), selector);

    protected override TValue Read(SlidingWindow<TSource, TInner> window) => selector(window.Read());

    private sealed class State(Accumulator<TSource, TInner> inner, Func<TInner, TValue> selector) : Wrapper(inner)
    {
        public override bool CallsUser => Inner.CallsUser;

        public override void Add(TSource item) => Inner.Add(item);

        public override void AddSpan(ReadOnlySpan<TSource> items) => Inner.AddSpan(items);

        public override TValue Read() => selector(Inner.Read());
    }
}
