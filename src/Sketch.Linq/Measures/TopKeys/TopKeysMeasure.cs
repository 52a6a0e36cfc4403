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

    /// <summary>How many keys the result lists, or null if the result is the whole summary.</summary>
    public int? Listed { get; init; }

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => new TopWindow(this, new(_plan));

    // At worst no key is in two steps, and each then has a slot in the window's table as well as its step's counter.
    protected override WindowCost CostOfClosed(WindowLoad load)
    {
        double counters = Math.Min(load.ItemsPerStep, 2.0 * _plan.Kept);
        double bytes = load.Steps * (Sliders.BytesPerStep + (counters * (160 + (1.5 * Unsafe.SizeOf<TKey>()))));
        return Listed == _plan.Kept ? new(bytes, new("count", _plan.Kept, 1, bytes)) : WindowCost.OfEpsilon(bytes, _plan.Epsilon, power: 1);
    }

    protected override string StoredName() => $"{(_weightOf is null ? "" : "weighted ")}{base.StoredName()}, {_plan.Kept} kept";

    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this);

    private sealed class TopWindow(TopKeysMeasure<TSource, TKey, TValue> measure, TopKeysSlider<TKey> slider) : Window(measure, slider)
    {
        protected override TValue ReadSlider() => measure.Read(measure.Listed is int count ? slider.Heaviest(count) : slider.Total);
    }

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
