using Sketch.Linq.Accumulators;
using Sketch.Linq.Sketches.TopKeys;

namespace Sketch.Linq.Measures;

/// <summary>A measure of the heaviest keys. Its sketch keeps the keys themselves, and not just their hashes.</summary>
/// <param name="keySelector">Picks an item's key.</param>
/// <param name="weightSelector">Gives an item's weight, or is null if each weighs 1.</param>
/// <param name="plan">The size, and how keys are hashed and stored.</param>
/// <param name="read">Gives the result.</param>
internal sealed class TopKeysMeasure<TSource, TKey, TValue>(
    Func<TSource, TKey> keySelector, Func<TSource, long>? weightSelector, TopKeysPlan<TKey> plan, Func<MisraGries<TKey>, TValue> read)
    : SketchMeasure<TSource, MisraGries<TKey>, TValue>("EstimateTopKeys", plan, read, new TopKeysCodec<TKey>(plan))
{
    private readonly Func<TSource, TKey> _keyOf = keySelector ?? throw new ArgumentNullException(nameof(keySelector));
    private readonly Func<TSource, long>? _weightOf = weightSelector;
    private readonly TopKeysPlan<TKey> _plan = plan;

    protected override string StoredName() => $"{(_weightOf is null ? "" : "weighted ")}{base.StoredName()}, {_plan.Kept} kept";

    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this);

    private sealed class State(TopKeysMeasure<TSource, TKey, TValue> measure)
        : SketchAccumulator<TSource, MisraGries<TKey>, TValue>(measure)
    {
        public override bool CallsUser => !TakesItems || !measure._plan.Hasher.IsPlain;

        private bool TakesItems => measure._weightOf is null && Itself<TSource>.Is(measure._keyOf);

        public override void Add(TSource item) =>
            measure._plan.Add(Sketch, measure._keyOf(item), measure._weightOf?.Invoke(item) ?? 1, "weightSelector");

        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            if (TakesItems)
            {
                measure._plan.AddSpan(Sketch, Itself<TSource>.As<TKey>(items));
            }
            else
            {
                base.AddSpan(items);
            }
        }
    }
}
