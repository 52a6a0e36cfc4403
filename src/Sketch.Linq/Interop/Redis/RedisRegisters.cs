namespace Sketch.Linq.Interop;

/// <summary>The registers of Redis's HyperLogLog, which has one size and keeps no hashes.</summary>
internal sealed record RedisRegisters() : HllFormat(Bits, Top, MostHashes: 0)
{
    public const int Count = 1 << Bits;

    /// <summary>The value of a hash whose other bits are all zero.</summary>
    public const int Top = 64 - Bits + 1;

    private const int Bits = 14;

    public static RedisRegisters Format { get; } = new();

    public override string Name => "Redis HyperLogLog";

    public override int Rank(ulong hash) => 1 + BitOperations.TrailingZeroCount((hash >> Bits) | (1UL << (Top - 1)));

    public override byte[] Write(Hll sketch) => RedisFormat.Write(sketch.HasRegisters ? sketch.Registers : new byte[Count]);

    public override Hll Read(ReadOnlySpan<byte> bytes) => new(this, RedisFormat.Read(bytes));
}
