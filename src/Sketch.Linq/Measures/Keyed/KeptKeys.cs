using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq.Measures;

/// <summary>How a measure that keeps keys, and not just their hashes, copies them, checks them and stores them.</summary>
internal sealed class KeptKeys<TKey>(KeyHasher<TKey> hasher, JsonTypeInfo<TKey>? json)
{
    private readonly KeyBlocks<TKey> _blocks = new(hasher);

    public KeyHasher<TKey> Hasher => _blocks.Hasher;

    /// <summary>Copies a key's buffers, as sources reuse theirs. It is null for a type that has none.</summary>
    public Func<TKey, TKey>? Copy { get; } = Buffers.Copier(hasher.Encoder.Comparer);

    /// <summary>Whether the keys hold a ReadOnlySequence, which release 1.2 hashed differently in the samples that it stored.</summary>
    public bool HadOtherHashes => Hasher.Encoder.Name.Contains(ScalarNames.Segments, StringComparison.Ordinal);

    /// <exception cref="NotSupportedException">The keys have no stored form.</exception>
    public KeyCodec<TKey> Codec => field ??= KeyCodec<TKey>.For(json, new SameHash<TKey>(Hasher))
        ?? throw new NotSupportedException(KeyCodec<TKey>.Refusal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TKey Own(TKey key) => Copy is null ? key : Copy(key);

    /// <summary>The error for a kept key that no longer has its hash. That can happen because not every key can be copied.</summary>
    public static InvalidOperationException Changed() => new(
        $"A key of type {typeof(TKey)} changed after it was read, so the source must be reusing an object or a buffer " +
        "inside it. Make the key selector return a copy.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Hash(TKey key) => _blocks.Hash(key);

    /// <summary>Checks that a kept key still has its hash, and copies its buffers so that it can be handed to the user.</summary>
    public TKey Checked(TKey key, ulong hash) => Hash(key) == hash ? Own(key) : throw Changed();
}
