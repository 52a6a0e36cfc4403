using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches;
using Sketch.Linq.Sketches.TopKeys;

namespace Sketch.Linq.Queries;

/// <summary>The size of a top-keys summary, and how keys get into it and out again.</summary>
internal sealed class TopKeysPlan<TKey> : ISketchPlan<MisraGries<TKey>>
{
    /// <summary>Two counters for each kept key, and their index, stay within the memory limit of a sketch.</summary>
    public const int MostKept = 1_000_000;

    // Sources reuse their buffers.
    private static readonly Func<TKey, TKey>? Copy =
        typeof(TKey) != typeof(string) && (typeof(TKey) == typeof(object) || ScalarNames.Of(Underlying) == ScalarNames.Bytes)
            ? Snapshot
            : null;

    private readonly KeyHasher<TKey> _hasher;

    public TopKeysPlan(int count, double epsilon, SketchOptions<TKey>? options)
    {
        CheckCount(count);
        if (epsilon is not (>= 1.0 / MostKept and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(epsilon), epsilon,
                "epsilon is the largest error as a share of all items, and must be at least 0.000001 and below 1. " +
                "For exact counts, use CountBy.");
        }

        Kept = Math.Max(count, (int)Math.Ceiling(1 / epsilon));

        // The summary tells apart keys whose hash codes collide, so it need not be warned of them.
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        _hasher = new(hasher.Encoder.AllowingCollisions, hasher.Seed);
        Json = options?.JsonTypeInfo;
    }

    public int Kept { get; }

    public KeyHasher<TKey> Hasher => _hasher;

    public JsonTypeInfo<TKey>? Json { get; }

    public long MaxBytes => 2L * Kept * (Unsafe.SizeOf<Counter<TKey>>() + (8 * sizeof(int)));

    private static Type Underlying => Nullable.GetUnderlyingType(typeof(TKey)) ?? typeof(TKey);

    public static void CheckCount(int count)
    {
        if (count is < 1 or > MostKept)
        {
            throw new ArgumentOutOfRangeException(
                nameof(count), count, "count is the number of keys to report, and must be from 1 to 1,000,000. For more, use CountBy.");
        }
    }

    public MisraGries<TKey> Create() => new(Kept, _hasher.Encoder.Comparer);

    public void Add(MisraGries<TKey> summary, TKey key, long weight, string weightParameter)
    {
        if (weight < 0)
        {
            throw new ArgumentOutOfRangeException(
                weightParameter, weight, "Top keys take weights of 0 or more. Leave out the negative ones, or rank them apart by size.");
        }

        summary.Add(_hasher.Hash(key), key, weight, Copy);
    }

    public void AddSpan(MisraGries<TKey> summary, ReadOnlySpan<TKey> keys)
    {
        Span<ulong> hashes = stackalloc ulong[HashSink.BlockLength];
        for (int length; !keys.IsEmpty; keys = keys[length..])
        {
            length = _hasher.HashBlock(keys[..Math.Min(keys.Length, hashes.Length)], hashes);
            if (Copy is null)
            {
                summary.AddBlock(hashes[..length], keys[..length]);
                continue;
            }

            for (int i = 0; i < length; i++)
            {
                summary.Add(hashes[i], keys[i], 1, Copy);
            }
        }
    }

    public IReadOnlyList<KeyEstimate<TKey>> Top(MisraGries<TKey> summary, int count) =>
    [
        .. summary.Heaviest(count).Select(counter =>
            new KeyEstimate<TKey>(KeyOf(counter), new(counter.Least, counter.Least, counter.Most, Confidence: 1))),
    ];

    /// <summary>A counter's key, for the user to own. Not all keys can be copied, but one that has changed must not be reported.</summary>
    public TKey KeyOf(Counter<TKey> counter) => _hasher.Hash(counter.Label) == counter.Hash
        ? Copy is null ? counter.Label : Copy(counter.Label)
        : throw new InvalidOperationException(
            $"A key of type {typeof(TKey)} changed after it was read, so the source must be reusing an object or a buffer " +
            "inside it. Make the key selector return a copy.");

    private static TKey Snapshot(TKey key) => key switch
    {
        // The runtime lets an sbyte[] pass for a byte[], and Clone keeps the type.
        byte[] or char[] => (TKey)((Array)(object)key).Clone(),
        ReadOnlyMemory<byte> bytes => (TKey)(object)new ReadOnlyMemory<byte>(bytes.ToArray()),
        ReadOnlyMemory<char> chars => (TKey)(object)new ReadOnlyMemory<char>(chars.ToArray()),
        Memory<byte> bytes => (TKey)(object)new Memory<byte>(bytes.ToArray()),
        Memory<char> chars => (TKey)(object)new Memory<char>(chars.ToArray()),
        ArraySegment<byte> { Count: > 0 } bytes => (TKey)(object)new ArraySegment<byte>(bytes.ToArray()),
        ArraySegment<char> { Count: > 0 } chars => (TKey)(object)new ArraySegment<char>(chars.ToArray()),
        _ => key,
    };
}
