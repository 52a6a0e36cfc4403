using Sketch.Linq.Hashing;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches;
using Sketch.Linq.Vectors;

namespace Sketch.Linq.Accumulators;

/// <summary>
/// Hashes keys into blocks. A key becomes an entry before the next is read, because sources reuse their buffers. An entry is the
/// hash, but for plain integers, which wait as they are and are hashed with vectors.
/// </summary>
internal readonly struct KeyBlocks<TKey>(KeyHasher<TKey> hasher)
{
    // Fewer than this don't repay setting up a block.
    private const int LeastBlock = 8;

    private readonly KeyHasher<TKey> _hasher = hasher;
    private readonly bool _hasWordEncoder = hasher.Encoder is WordEncoder<TKey>;

    public KeyHasher<TKey> Hasher => _hasher;

    private bool HoldsIntegers
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (typeof(TKey) == typeof(long) || typeof(TKey) == typeof(int)) && _hasWordEncoder;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong EntryOf(TKey key) => HoldsIntegers ? Words.Of(key) : _hasher.Hash(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Hash(TKey key) => HashOf(EntryOf(key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong HashOf(ulong entry) => HoldsIntegers ? _hasher.Function.OfWord(entry) : entry;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feed(ReadOnlySpan<ulong> entries, HashSink sink)
    {
        if (entries.Length >= LeastBlock)
        {
            FeedBlocks(entries, sink);
            return;
        }

        foreach (ulong entry in entries)
        {
            sink.Add(HashOf(entry));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FeedKeys(ReadOnlySpan<TKey> keys, HashSink sink)
    {
        sink.Expect(keys.Length);
        Unsafe.SkipInit(out HashBlock block);
        Span<ulong> hashes = block.Take(HashBlock.Length);
        while (!keys.IsEmpty)
        {
            // Once the sketch has no use for most hashes, it takes several rounds to gather enough for a block.
            (int count, ulong limit) = (0, sink.Limit);
            while (count <= HashBlock.Length / 2 && !keys.IsEmpty)
            {
                int length = Math.Min(keys.Length, (HashBlock.Length - count) & ~63);
                count += _hasher.HashBlock(keys[..length], hashes[count..], limit);
                keys = keys[length..];
            }

            sink.AddBlock(hashes[..count]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FeedBlocks(ReadOnlySpan<ulong> entries, HashSink sink)
    {
        Unsafe.SkipInit(out HashBlock block);
        for (int length; !entries.IsEmpty; entries = entries[length..])
        {
            length = Math.Min(entries.Length, HashBlock.Length);
            Span<ulong> hashes = block.Take(length);
            sink.AddBlock(HoldsIntegers
                ? hashes[..LaneLoop.Map<SplitMix>(entries[..length], hashes, _hasher.Function.IntegerOffset, 0, sink.Limit)]
                : entries[..length]);
        }
    }
}
