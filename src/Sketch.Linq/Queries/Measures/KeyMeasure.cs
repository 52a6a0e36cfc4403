using Sketch.Linq.Keys;
using Sketch.Linq.Sketches;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>A measure of hashed keys.</summary>
internal partial class KeyMeasure<TSource, TKey, TSketch, TValue>(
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

    // Lent to the states that have no sketch, for the length of a read. There are several sizes, as clearing one takes its size.
    private TSketch?[]? _scratch;

    // Keys are cheaper to hold than to sketch, for as long as they take less room than a sketch can.
    private int MostHeld => (int)Math.Clamp(Plan.MaxBytes / sizeof(ulong), KeyBuffer.Few, 1 << 16);

    /// <summary>An empty sketch for about so many keys, to give back when done.</summary>
    public TSketch Borrow(int keys) => Interlocked.Exchange(ref ScratchFor(keys), null) ?? Plan.Create();

    public void GiveBack(int keys, TSketch scratch)
    {
        scratch.Clear();
        Volatile.Write(ref ScratchFor(keys), scratch);
    }

    internal override string Describe() => $"{base.Describe()} of {_keys.Hasher.Describe()}";

    internal override Accumulator<TSource, TValue> Create(Scope scope = default) => new State(this, holdsKeys: scope != default);

    private ref TSketch? ScratchFor(int keys) => ref (_scratch ??= new TSketch?[3])[keys <= KeyBuffer.Few ? 0 : keys <= 256 ? 1 : 2];
}
