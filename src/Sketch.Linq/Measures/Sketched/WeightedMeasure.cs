namespace Sketch.Linq.Measures;

/// <summary>A measure of keys with signed weights.</summary>
internal sealed class WeightedMeasure<TSource, TKey, TSketch, TValue>(
    string name,
    Func<TSource, TKey> keySelector,
    Func<TSource, long> weightSelector,
    KeyHasher<TKey> hasher,
    ISketchPlan<TSketch> plan,
    Func<TSketch, TValue> read,
    SketchCodec<TSketch>? codec) : SketchMeasure<TSource, TSketch, TValue>(name, plan, read, codec)
    where TSketch : HashSink, IBudgeted, ISketch<TSketch>
{
    private readonly Func<TSource, TKey> _keyOf = keySelector ?? throw new ArgumentNullException(nameof(keySelector));
    private readonly Func<TSource, long> _weightOf = weightSelector ?? throw new ArgumentNullException(nameof(weightSelector));
    private readonly KeyHasher<TKey> _hasher = hasher;

    protected override string StoredName() => $"weighted {base.StoredName()} of {_hasher.StoredName()}";

    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this);

    private sealed class State(WeightedMeasure<TSource, TKey, TSketch, TValue> measure)
        : SketchAccumulator<TSource, TSketch, TValue>(measure)
    {
        private ulong[] _hashes = [];
        private long[] _weights = [];
        private int _count;

        // The sketch's budget less the buffered weights. A weight that is too large then throws from its own Add, and spoils no block.
        private WeightBudget _budget;

        public override void Add(TSource item)
        {
            ulong hash = measure._hasher.Hash(measure._keyOf(item));
            long weight = measure._weightOf(item);
            if (_count < _hashes.Length)
            {
                _budget = _count == 0 ? Sketch.Budget : _budget;
                _budget.Spend(weight);
                _hashes[_count] = hash;
                _weights[_count++] = weight;
                return;
            }

            Flush();
            Sketch.Add(hash, weight);

            // The buffers are allocated only once the sketch has outgrown them, so that a small sketch stays small.
            if (_hashes.Length == 0 && Sketch.Keys > HashBlock.Length)
            {
                _hashes = new ulong[HashBlock.Length];
                _weights = new long[HashBlock.Length];
            }
        }

        protected override void Flush()
        {
            if (_count > 0)
            {
                int count = _count;
                _count = 0;
                Sketch.AddBlock(_hashes.AsSpan(0, count), _weights.AsSpan(0, count));
            }
        }
    }
}
