using System.Text.Json.Serialization.Metadata;
using Sketch.Linq.Accumulators;
using Sketch.Linq.Keys;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>How a measure that keeps keys, and not just their hashes, copies them, checks them and stores them.</summary>
internal sealed class KeptKeys<TKey>(KeyHasher<TKey> hasher, JsonTypeInfo<TKey>? json)
{
    private readonly KeyBlocks<TKey> _blocks = new(hasher);

    public KeyHasher<TKey> Hasher => _blocks.Hasher;

    /// <summary>Copies a key's buffers, as sources reuse theirs. It is null for a type that has none.</summary>
    public Func<TKey, TKey>? Copy { get; } = Buffers.Copier(hasher.Encoder.Comparer);

    /// <summary>Whether the keys hold a ReadOnlySequence, which had another hash in a sample that release 1.2 stored.</summary>
    public bool HadOtherHashes => Hasher.Encoder.Name.Contains(ScalarNames.Segments, StringComparison.Ordinal);

    /// <exception cref="NotSupportedException">The keys have no stored form.</exception>
    public KeyCodec<TKey> Codec => field ??= KeyCodec<TKey>.For(json, new SameHash<TKey>(Hasher))
        ?? throw new NotSupportedException(KeyCodec<TKey>.Refusal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TKey Own(TKey key) => Copy is null ? key : Copy(key);

    /// <summary>Not all keys can be copied, but one that has changed must not be reported.</summary>
    public static InvalidOperationException Changed() => new(
        $"A key of type {typeof(TKey)} changed after it was read, so the source must be reusing an object or a buffer " +
        "inside it. Make the key selector return a copy.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Hash(TKey key) => _blocks.Hash(key);

    /// <summary>A kept key, for the user to own.</summary>
    public TKey Checked(TKey key, ulong hash) => Hash(key) == hash ? Own(key) : throw Changed();
}
