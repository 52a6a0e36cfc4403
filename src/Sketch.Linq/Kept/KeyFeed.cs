namespace Sketch.Linq.Kept;

/// <summary>
/// Buffers the keys that are added to a public sketch one at a time, so that they reach its state in faster blocks. Every member that
/// exposes the state flushes the buffer first, so no key is ever missed.
/// </summary>
internal sealed class KeyFeed<TKey, TSketch>(KeyHasher<TKey> hasher, TSketch sketch)
    where TSketch : HashSink
{
    private readonly KeyBlocks<TKey> _keys = new(hasher);
    private KeyBuffer _buffer = new();

    public KeyHasher<TKey> Hasher => _keys.Hasher;

    /// <summary>Flushes the buffer and gives the state. It takes no lock, so only the thread that changes the sketch may use it.</summary>
    public TSketch Sketch
    {
        get
        {
            _keys.Feed(_buffer.Take(), sketch);
            return sketch;
        }
    }

    /// <summary>
    /// Like <see cref="Sketch"/>, but safe for several threads that only store the state, clone it or merge it into others.
    /// </summary>
    public TSketch Settled
    {
        get
        {
            lock (this)
            {
                Sketch.Settle();
                return sketch;
            }
        }
    }

    /// <summary>Reads an estimate from the state. Reading flushes the buffer, so concurrent readers need the lock.</summary>
    public Estimate Read(Func<TSketch, Estimate> read)
    {
        lock (this)
        {
            return read(Sketch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TKey key)
    {
        ulong entry = _keys.EntryOf(key);
        if (!_buffer.TryAdd(entry))
        {
            _buffer.AddToFull(entry, in _keys, sketch);
        }
    }

    public void AddRange(IEnumerable<TKey> keys)
    {
        ArgumentNullException.ThrowIfNull(keys);
        using var items = new Contiguous<TKey>(keys);
        if (items.Exists)
        {
            _keys.FeedKeys(items.Span, sketch);
        }
        else
        {
            foreach (TKey key in keys)
            {
                Add(key);
            }
        }

        Sketch.Settle();
    }
}
