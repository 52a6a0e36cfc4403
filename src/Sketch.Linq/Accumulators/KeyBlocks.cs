namespace Sketch.Linq.Accumulators;

/// <summary>
/// Hashes keys and feeds them to a sketch in blocks. Sources reuse their buffers, so each key becomes a 64-bit "entry" before the next is
/// read. An entry is the key's hash, except that an int or a long is kept as it is, to be hashed later with vectors.
/// </summary>
internal readonly struct KeyBlocks<TKey>(KeyHasher<TKey> hasher)
{
    // With fewer entries than this, adding them one by one is faster than setting up a block.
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
            // HashBlock drops hashes above the sketch's limit. Once that is most of them, it takes several rounds to fill a block.
            int count = 0;
            ulong limit = sink.Limit;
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
