using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>Another measure, with a filter before it or a selector after it. Neither has any state.</summary>
internal sealed class WrappedMeasure<TSource, TInner, TValue>(
    Measure<TSource, TInner> inner, Func<TSource, bool>? filter, Func<TInner, TValue> selector) : Measure<TSource, TValue>
{
    internal override Traits Traits => inner.Traits;

    internal override string Describe() => filter is null ? inner.Describe() : $"filtered {inner.Describe()}";

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(inner.Create(scope), filter, selector);

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => new Window(inner.CreateWindow(scope), selector);

    private sealed class State(Accumulator<TSource, TInner> inner, Func<TSource, bool>? filter, Func<TInner, TValue> selector)
        : Accumulator<TSource, TValue, State>
    {
        public Accumulator<TSource, TInner> Inner => inner;

        public override void Add(TSource item)
        {
            if (filter is null || filter(item))
            {
                inner.Add(item);
            }
        }

        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            if (filter is null)
            {
                inner.AddSpan(items);
            }
            else
            {
                base.AddSpan(items);
            }
        }

        public override TValue Read() => selector(inner.Read());

        public override void Reset(ulong coins) => inner.Reset(coins);

        public override void Write(ByteWriter writer) => inner.Write(writer);

        public override void Load(ref ByteReader reader) => inner.Load(ref reader);

        protected override void Merge(State other) => inner.Merge(other.Inner);
    }

    private sealed class Window(SlidingWindow<TSource, TInner> inner, Func<TInner, TValue> selector) : SlidingWindow<TSource, TValue>
    {
        public override void Push(long step, Accumulator<TSource, TValue> pane) => inner.Push(step, State.From(pane).Inner);

        public override void DropBefore(long step) => inner.DropBefore(step);

        public override TValue Read() => selector(inner.Read());

        public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep) => inner.CopyTo(State.From(total).Inner, firstStep);

        public override void Write(ByteWriter writer) => inner.Write(writer);

        public override void Load(ref ByteReader reader) => inner.Load(ref reader);
    }
}
