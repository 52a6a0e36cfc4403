namespace Sketch.Linq.Keys;

/// <summary>Encodes the types that fit in 64 bits, which <see cref="Words"/> lists. Blocks of them are hashed with vectors.</summary>
internal sealed class WordEncoder<T>(string name) : KeyEncoder<T>(name)
{
    public override void Encode(T key, ref KeyWriter writer) => Words.Write(key, ref writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash) =>
        Words.IsUnsigned(key) ? hash.OfUnsigned(Words.Of(key)) : hash.OfWord(Words.Of(key));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override int HashBlock(ReadOnlySpan<T> keys, Span<ulong> hashes, in KeyHash hash, ulong limit)
    {
        hashes = hashes[..keys.Length];
        ReadOnlySpan<ulong> words = typeof(T) == typeof(long) || typeof(T) == typeof(ulong) ? As<ulong>(keys) : Widen(keys, hashes);
        return Words.IsUnsigned(default(T))
            ? LaneLoop.Map<UnsignedMix>(words, hashes, hash.IntegerOffset, hash.LargeUnsignedShift, limit)
            : LaneLoop.Map<SplitMix>(words, hashes, hash.IntegerOffset, 0, limit);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Span<ulong> Widen(ReadOnlySpan<T> keys, Span<ulong> words)
    {
        int i = 0;
        if (typeof(T) == typeof(int) && Vector.IsHardwareAccelerated)
        {
            Span<Vector<long>> wide = MemoryMarshal.Cast<ulong, Vector<long>>(words);
            ReadOnlySpan<Vector<int>> narrow = MemoryMarshal.Cast<int, Vector<int>>(As<int>(keys));
            for (int v = 0; v < narrow.Length; v++)
            {
                Vector.Widen(narrow[v], out wide[2 * v], out wide[(2 * v) + 1]);
            }

            i = narrow.Length * Vector<int>.Count;
        }

        for (; i < keys.Length; i++)
        {
            words[i] = Words.Of(keys[i]);
        }

        return words;
    }

    private static ReadOnlySpan<TSame> As<TSame>(ReadOnlySpan<T> keys) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, TSame>(ref MemoryMarshal.GetReference(keys)), keys.Length);

    /// <summary>The vector form of <see cref="KeyHash.OfUnsigned"/>.</summary>
    private readonly struct UnsignedMix : ILaneMap
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
            where TLanes : struct, ILanes<TLanes> =>
            SplitMix.Apply(value + ((value >>> 63) * second), first, second);
    }
}
