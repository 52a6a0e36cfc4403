using Sketch.Linq.Accumulators;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Kept;

/// <summary>A kept sketch's state behind a buffer of keys. The only way to the state is through here, so no key is ever missed.</summary>
internal sealed class KeyFeed<TKey, TSketch>(KeyHasher<TKey> hasher, TSketch sketch)
    where TSketch : HashSink
{
    private readonly KeyBlocks<TKey> _keys = new(hasher);
    private KeyBuffer _buffer = new();

    public KeyHasher<TKey> Hasher => _keys.Hasher;

    /// <summary>The state with every key in it, for the one thread that may change it.</summary>
    public TSketch Sketch
    {
        get
        {
            _keys.Feed(_buffer.Take(), sketch);
            return sketch;
        }
    }

    /// <summary>The same, for any number of threads that only store it, clone it or merge it into others.</summary>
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

    /// <summary>Reads the state. That takes in the buffer, so readers that meet must take turns.</summary>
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
