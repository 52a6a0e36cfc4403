using Sketch.Linq.Accumulators;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>Counts items exactly. Unlike an <see cref="AggregateMeasure{TSource, TState, TValue}"/>, it adds a span at once.</summary>
internal sealed class ExactCountMeasure<TSource> : PartMeasure<TSource, long>
{
    internal override Traits Traits => new(sizeof(long), MergeRefusal: null, Parallelism.Any);

    internal override Outline Outline() => Storage.Outline.Of("count");

    protected override PartAccumulator<TSource, long> CreatePart(Scope scope) => new State();

    private sealed class State : PartAccumulator<TSource, long, State>
    {
        private long _count;

        public override bool CallsUser => false;

        public override void Add(TSource item) => _count = checked(_count + 1);

        public override void AddSpan(ReadOnlySpan<TSource> items) => _count = checked(_count + items.Length);

        public override long Read() => _count;

        public override void Reset(ulong randomSeed) => _count = 0;

        public override void WritePart(StateWriter writer) => writer.Number(_count);

        public override void LoadPart(ref StateReader reader) => _count = reader.Number("count");

        protected override void Merge(State other) => _count = checked(_count + other._count);
    }
}
