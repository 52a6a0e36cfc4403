namespace Sketch.Linq.Measures;

/// <summary>Runs two measures over the same items, and gives both results.</summary>
internal sealed class ZipMeasure<TSource, TFirst, TSecond>(Measure<TSource, TFirst> first, Measure<TSource, TSecond> second)
    : Measure<TSource, (TFirst, TSecond)>
{
    // A span is handed on in chunks of this length, so that the second measure finds each chunk still in the processor's cache.
    private const int CachedItems = 16_384;

    internal override Traits Traits => first.Traits.And(second.Traits);

    internal override IEnumerable<string> Names => first.Names.Concat(second.Names);

    internal override WindowCost CostOf(WindowLoad load, int openSteps) =>
        first.CostOf(load, openSteps).And(second.CostOf(load, openSteps));

    internal override Outline Outline() => first.Outline().And(second.Outline());

    internal override Accumulator<TSource, (TFirst, TSecond)> Create(Scope scope = default) =>
        new State(first.Create(scope), second.Create(scope));

    internal override SlidingWindow<TSource, (TFirst, TSecond)> CreateWindow(Scope scope = default) =>
        new Window(first.CreateWindow(scope), second.CreateWindow(scope));

    private sealed class State(Accumulator<TSource, TFirst> first, Accumulator<TSource, TSecond> second)
        : Accumulator<TSource, (TFirst, TSecond)>
    {
        public Accumulator<TSource, TFirst> First => first;

        public Accumulator<TSource, TSecond> Second => second;

        public override bool CallsUser => first.CallsUser || second.CallsUser;

        public override void Add(TSource item)
        {
            first.Add(item);
            second.Add(item);
        }

        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            // Two selectors may share state, such as a reused buffer, so both must see an item before either sees the next.
            if (first.CallsUser && second.CallsUser)
            {
                base.AddSpan(items);
                return;
            }

            for (int length; !items.IsEmpty; items = items[length..])
            {
                length = Math.Min(items.Length, CachedItems);
                first.AddSpan(items[..length]);
                second.AddSpan(items[..length]);
            }
        }

        public override (TFirst, TSecond) Read() => (first.Read(), second.Read());

        public override void Reset(ulong randomSeed)
        {
            first.Reset(randomSeed);
            second.Reset(randomSeed);
        }

        public override void ListParts(List<IPart> parts)
        {
            first.ListParts(parts);
            second.ListParts(parts);
        }

        public override void Merge(Accumulator<TSource, (TFirst, TSecond)> other)
        {
            first.Merge(((State)other).First);
            second.Merge(((State)other).Second);
        }
    }

    private sealed class Window(SlidingWindow<TSource, TFirst> first, SlidingWindow<TSource, TSecond> second)
        : SlidingWindow<TSource, (TFirst, TSecond)>
    {
        public override void Push(long step, Accumulator<TSource, (TFirst, TSecond)> state)
        {
            first.Push(step, ((State)state).First);
            second.Push(step, ((State)state).Second);
        }

        public override void DropBefore(long step)
        {
            first.DropBefore(step);
            second.DropBefore(step);
        }

        public override (TFirst, TSecond) Read() => (first.Read(), second.Read());

        public override void CopyTo(Accumulator<TSource, (TFirst, TSecond)> total, long firstStep)
        {
            first.CopyTo(((State)total).First, firstStep);
            second.CopyTo(((State)total).Second, firstStep);
        }

        public override void ListParts(List<IPart> parts)
        {
            first.ListParts(parts);
            second.ListParts(parts);
        }
    }
}
