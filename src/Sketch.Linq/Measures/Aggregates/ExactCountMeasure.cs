using Sketch.Linq.Accumulators;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>The number of items. Unlike an <see cref="AggregateMeasure{TSource, TState, TValue}"/>, it takes a span in one step.</summary>
internal sealed class ExactCountMeasure<TSource> : Measure<TSource, long>
{
    internal override Traits Traits => new(sizeof(long), MergeRefusal: null, Parallelism: 0);

    internal override Outline Outline() => Storage.Outline.Of("count");

    internal override Accumulator<TSource, long> Create(Scope scope = default) => new State();

    private sealed class State : Accumulator<TSource, long, State>, IPart
    {
        private long _count;

        public override bool CallsUser => false;

        public override void Add(TSource item) => _count = checked(_count + 1);

        public override void AddSpan(ReadOnlySpan<TSource> items) => _count = checked(_count + items.Length);

        public override long Read() => _count;

        public override void Reset(ulong coins) => _count = 0;

        public void WritePart(ByteWriter writer) => writer.Number(_count);

        public void LoadPart(ref ByteReader reader) => _count = reader.Count("count");

        protected override void Merge(State other) => _count = checked(_count + other._count);
    }
}
