namespace Sketch.Linq.Measures;

/// <summary>A measure that hashes each item's key, and adds the hashes to a sketch in blocks.</summary>
internal partial class KeyMeasure<TSource, TKey, TSketch, TValue>(
    string name,
    Func<TSource, TKey> keySelector,
    KeyHasher<TKey> hasher,
    ISketchPlan<TSketch> plan,
    Func<TSketch, TValue> read,
    SketchCodec<TSketch>? codec) : SketchMeasure<TSource, TSketch, TValue>(name, plan, read, codec)
    where TSketch : HashSink, ISketch<TSketch>
{
    private readonly Func<TSource, TKey> _keyOf = keySelector ?? throw new ArgumentNullException(nameof(keySelector));
    private readonly KeyBlocks<TKey> _keys = new(hasher);

    private ScratchSketches<TSketch> Scratch => field ??= new(Plan);

    // Buffering a key is faster than sketching it, so keys are buffered until they take as much memory as a full sketch.
    private int MostHeld => (int)Math.Clamp(Plan.MaxBytes / sizeof(ulong), KeyBuffer.Few, 1 << 16);

    protected override string StoredName() => $"{base.StoredName()} of {_keys.Hasher.StoredName()}";

    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) =>
        new State(this, mostHeld: scope.Population == Population.Few ? KeyBuffer.Few : MostHeld);

    protected override SlidingWindow<TSource, TValue> CreateWindow(Slider<TSketch> slider) => new KeyWindow(this, slider);

    /// <summary>Hands a step's keys to the slider as plain hashes if they are still in their buffer, to save a sketch.</summary>
    protected class KeyWindow(KeyMeasure<TSource, TKey, TSketch, TValue> measure, Slider<TSketch> slider) : Window(measure, slider)
    {
        protected override void PushToSlider(long step, Accumulator<TSource, TValue> state)
        {
            var keys = (State)state;
            if (keys.IsSketched)
            {
                Slider.Push(step, keys.Flushed());
                return;
            }

            ulong[]? rented = keys.Waiting > KeyBuffer.Few ? ArrayPool<ulong>.Shared.Rent(keys.Waiting) : null;
            Span<ulong> hashes = rented is null ? stackalloc ulong[keys.Waiting] : rented.AsSpan(0, keys.Waiting);
            keys.CopyWaitingHashes(hashes);
            ((ITakesHashes)Slider).Push(step, hashes);
            if (rented is not null)
            {
                ArrayPool<ulong>.Shared.Return(rented);
            }
        }
    }
}
