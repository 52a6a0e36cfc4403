namespace Sketch.Linq.Interop;

/// <summary>Hashes keys as the hll_hash functions do, over the bytes of the matching SQL type.</summary>
internal sealed class PostgresKeys<T>(KeyEncoder<T> keys, string sqlType) : KeyEncoder<T>(sqlType)
{
    private static readonly PostgresKeys<T>? Instance = SqlType(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T)) is string name
        ? new(DefaultEncoder<T>.Get(), name)
        : null;

    /// <exception cref="NotSupportedException">No SQL type matches the key type.</exception>
    public static KeyHasher<T> Hasher(int seed) => new(
        Instance ?? throw new NotSupportedException(
            $"PostgreSQL has no type that hashes as a {KeyTypes.Display(typeof(T))}. Select the string, bytes, bool, short, int, long, " +
            "float, double or Guid that matches the SQL type which your other writers hash, such as key => (long)key for bigint."),
        (uint)seed);

    public override void Encode(T key, ref KeyWriter writer) => keys.Encode(key, ref writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash) => key is null ? Hll.NoKey : Hll.OfKey(key switch
    {
        long value => Murmur3.Hash((ulong)value, hash.Seed),
        int value => Murmur3.Halves((uint)value, hash.Seed, sizeof(int)).First,
        short value => Murmur3.Halves((ushort)value, hash.Seed, sizeof(short)).First,
        bool value => Murmur3.Halves(value ? 1UL : 0, hash.Seed, sizeof(bool)).First,
        double value => Murmur3.Hash(BitConverter.DoubleToUInt64Bits(value), hash.Seed),
        float value => Murmur3.Halves(BitConverter.SingleToUInt32Bits(value), hash.Seed, sizeof(float)).First,
        Guid value => OfGuid(value, hash.Seed),
        _ => keys.HashForm(key, new FormHash(hash.Seed)),
    });

    private static ulong OfGuid(Guid guid, ulong seed)
    {
        Span<byte> bytes = stackalloc byte[16];
        _ = guid.TryWriteBytes(bytes, bigEndian: true, out _);
        return Murmur3.Hash(bytes, seed);
    }

    // Stored states include this name. An int and a long hash differently, so a checkpoint of one must not resume as the other.
    private static string? SqlType(Type type) =>
        type == typeof(long) ? "bigint"
        : type == typeof(int) ? "integer"
        : type == typeof(short) ? "smallint"
        : type == typeof(bool) ? "boolean"
        : type == typeof(double) ? "float8"
        : type == typeof(float) ? "float4"
        : type == typeof(Guid) ? "uuid"
        : ScalarNames.IsBytes(type) ? "bytea"
        : null;

    private readonly struct FormHash(ulong seed) : IKeyHash
    {
        public ulong Of(KeyForm form, scoped ReadOnlySpan<byte> payload) => Murmur3.Hash(payload, seed);
    }
}
