namespace Sketch.Linq.Interop;

/// <summary>Hashes another encoder's keys into the entries of an Apache DataSketches Theta sketch.</summary>
internal sealed class ThetaKeys<T>(KeyEncoder<T> keys) : KeyEncoder<T>(keys.Name)
{
    private readonly KeyEncoder<T> _keys = keys;
    private readonly bool _hasWords = keys is WordEncoder<T>;

    internal override bool IsPortable => _keys.IsPortable;

    /// <summary>
    /// Wraps a hasher. Our default seed, 0, becomes DataSketches' default, 9001, so that default sketches of both combine.
    /// </summary>
    public static KeyHasher<T> Over(in KeyHasher<T> hasher) =>
        new(new ThetaKeys<T>(hasher.Encoder), hasher.Seed == 0 ? Murmur3.DataSketchesSeed : hasher.Seed);

    /// <summary>Undoes the mapping of seeds in <see cref="Over"/>: 9001 becomes 0 again.</summary>
    public static ulong OptionSeed(in KeyHasher<T> hasher) => hasher.Seed == Murmur3.DataSketchesSeed ? 0 : hasher.Seed;

    public override void Encode(T key, ref KeyWriter writer) => _keys.Encode(key, ref writer);

    internal override bool AgreesWith(KeyEncoder<T> other) => other is ThetaKeys<T> twin && _keys.AgreesWith(twin._keys);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash) =>
        (_hasWords ? Murmur3.Hash(Words.Of(key), hash.Seed) : _keys.HashForm(key, new FormHash(hash.Seed))) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override int HashBlock(ReadOnlySpan<T> keys, Span<ulong> hashes, in KeyHash hash, ulong limit)
    {
        if (!_hasWords)
        {
            return base.HashBlock(keys, hashes, in hash, limit);
        }

        if (typeof(T) == typeof(long) || typeof(T) == typeof(ulong))
        {
            ref ulong first = ref Unsafe.As<T, ulong>(ref MemoryMarshal.GetReference(keys));
            return LaneLoop.Map<ThetaEntry>(MemoryMarshal.CreateReadOnlySpan(ref first, keys.Length), hashes, hash.Seed, 0, limit);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            hashes[i] = Words.Of(keys[i]);
        }

        return LaneLoop.Map<ThetaEntry>(hashes[..keys.Length], hashes, hash.Seed, 0, limit);
    }

    private readonly struct FormHash(ulong seed) : IKeyHash
    {
        // Null and the empty string both have no bytes, so null is hashed with a different seed to tell them apart.
        public ulong Of(KeyForm form, scoped ReadOnlySpan<byte> payload) => Murmur3.Hash(payload, form == KeyForm.Null ? ~seed : seed);
    }
}
