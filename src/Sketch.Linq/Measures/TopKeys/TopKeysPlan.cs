namespace Sketch.Linq.Measures;

/// <summary>The size of a top-keys summary, and how keys get into it and out again.</summary>
internal sealed class TopKeysPlan<TKey> : ISketchPlan<MisraGries<TKey>>
{
    /// <summary>The most kept keys for which two counters each, and their index, stay within a sketch's memory limit.</summary>
    public const int MostKept = 1_000_000;

    /// <summary>Hashes the keys. It is a field so that adding a key does not copy the struct.</summary>
    public readonly KeyHasher<TKey> Hasher;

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

        Epsilon = epsilon;
        Kept = Math.Max(count, (int)Math.Ceiling(1 / epsilon));

        // The summary compares keys with their comparer, so colliding hash codes do no harm, and the encoder's check for them is off.
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        Hasher = new(hasher.Encoder.AllowingCollisions, hasher.Seed);
        Keys = new(Hasher, options?.JsonTypeInfo);
    }

    public double Epsilon { get; }

    public int Kept { get; }

    public KeptKeys<TKey> Keys { get; }

    public long MaxBytes => 2L * Kept * (Unsafe.SizeOf<Counter<TKey>>() + (8 * sizeof(int)));

    public static int CheckCount(int count) => count is >= 1 and <= MostKept ? count : throw new ArgumentOutOfRangeException(
        nameof(count), count, "count is the number of keys to report, and must be from 1 to 1,000,000. For more, use CountBy.");

    public MisraGries<TKey> Create() => new(Kept, Hasher.Encoder.Comparer);

    public void Add(MisraGries<TKey> summary, TKey key, long weight, string weightParameter)
    {
        if (weight < 0)
        {
            throw new ArgumentOutOfRangeException(
                weightParameter, weight, "Top keys take weights of 0 or more. Leave out the negative ones, or rank them apart by size.");
        }

        summary.Add(Hasher.Hash(key), key, weight, Keys.Copy);
    }

    public void AddSpan(MisraGries<TKey> summary, ReadOnlySpan<TKey> keys)
    {
        Span<ulong> hashes = stackalloc ulong[HashBlock.Length];
        for (int length; !keys.IsEmpty; keys = keys[length..])
        {
            length = Hasher.HashBlock(keys[..Math.Min(keys.Length, hashes.Length)], hashes);
            if (Keys.Copy is null)
            {
                summary.AddBlock(hashes[..length], keys[..length]);
                continue;
            }

            for (int i = 0; i < length; i++)
            {
                summary.Add(hashes[i], keys[i], 1, Keys.Copy);
            }
        }
    }

    public IReadOnlyList<KeyEstimate<TKey>> Top(MisraGries<TKey> summary, int count) =>
        Array.AsReadOnly(Array.ConvertAll(summary.Heaviest(count), at => EstimateOf(summary[at])));

    private KeyEstimate<TKey> EstimateOf(Counter<TKey> counter) =>
        new(Keys.Checked(counter.Label, counter.Hash), Estimate.Between(counter.Least, counter.Least, counter.Most));
}
