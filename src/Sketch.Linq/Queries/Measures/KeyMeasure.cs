using Sketch.Linq.Keys;
using Sketch.Linq.Sketches;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>A measure of hashed keys.</summary>
internal sealed partial class KeyMeasure<TSource, TKey, TSketch, TValue>(
    string name,
    Func<TSource, TKey> keySelector,
    KeyHasher<TKey> hasher,
    ISketchPlan<TSketch> plan,
    Func<TSketch, TValue> read,
    SketchCodec<TSketch>? codec) : SketchMeasure<TSource, TSketch, TValue>(name, plan, read, codec)
    where TSketch : HashSink, ISummary<TSketch>
{
    private readonly Func<TSource, TKey> _keyOf = keySelector ?? throw new ArgumentNullException(nameof(keySelector));
    private readonly KeyBlocks<TKey> _keys = new(hasher);

    // Lent to the states that are too small to have a sketch, for the length of a read.
    private TSketch? _scratch;

    /// <summary>How many hashes a sliding window may keep as they are, and sketch afresh for each read.</summary>
    public int MostReplayed => Plan.MostReplayed;

    // A step that is only merged does best to keep its entries, for as long as they take less room than a sketch.
    private int MostInPane => (int)Math.Clamp(Plan.MaxBytes / sizeof(ulong), KeyBuffer.Few, 1 << 16);

    public TSketch Borrow() => Interlocked.Exchange(ref _scratch, null) ?? Plan.Create();

    public void GiveBack(TSketch scratch)
    {
        scratch.Clear();
        Volatile.Write(ref _scratch, scratch);
    }

    internal override string Describe() => $"{base.Describe()} of {_keys.Hasher.Describe()}";

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(this, scope.IsPane);

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) =>
        MostReplayed > 0 ? new ReplayWindow<TSource, TKey, TSketch, TValue>(this) : base.CreateWindow(scope);
}
