namespace Sketch.Linq.Keys;

/// <summary>An encoder with a seed: everything that decides a key's hash.</summary>
internal readonly struct KeyHasher<TKey>(KeyEncoder<TKey> encoder, ulong seed)
{
    private readonly KeyHash _hash = new(seed);

    public KeyEncoder<TKey> Encoder { get; } = encoder;

    public KeyHash Function => _hash;

    public ulong Seed => _hash.Seed;

    /// <summary>Whether the keys are immutable, and hashing them runs no user code.</summary>
    public bool IsPlain => Encoder is WordEncoder<TKey> or StringEncoder;

    public ulong Hash(TKey key) => Encoder.Hash(key, in _hash);

    /// <summary>Hashes a block, and may leave out the hashes above <paramref name="limit"/>.</summary>
    /// <returns>How many hashes it wrote.</returns>
    public int HashBlock(ReadOnlySpan<TKey> keys, Span<ulong> hashes, ulong limit = ulong.MaxValue) =>
        Encoder.HashBlock(keys, hashes, in _hash, limit);
}
