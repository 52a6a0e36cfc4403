namespace Sketch.Linq.Interop;

/// <summary>The string in which Redis keeps a HyperLogLog: a header, then registers of 6 bits, or runs of equal registers.</summary>
/// <remarks>Redis has one size, and never keeps plain hashes.</remarks>
internal sealed record RedisFormat() : HllFormat(Bits, Top, MostHashes: 0)
{
    public const int Count = 1 << Bits;

    /// <summary>The greatest rank, which a hash has if all its bits above the register's index are zero.</summary>
    public const int Top = 64 - Bits + 1;

    private const int Bits = 14;
    private const byte Dense = 0;
    private const byte Sparse = 1;

    // Redis's default for hll-sparse-max-bytes.
    private const int MostSparseBytes = 3000;

    // The sparse form is a series of runs. The bits 00xxxxxx and 01xxxxxx xxxxxxxx both stand for x + 1 registers that are 0, and 1vvvvvxx
    // stands for x + 1 registers with the value v + 1.
    private const int LongZeros = 0x40;
    private const int NotZeros = 0x80;
    private const int MostShortZeros = 64;
    private const int MostInRun = 4;
    private const int MostRunValue = 32;

    public static RedisFormat Instance { get; } = new();

    public override string Name => "Redis HyperLogLog";

    private static ReadOnlySpan<byte> Magic => "HYLL"u8;

    public static byte[] Write(ReadOnlySpan<byte> registers) => (WriteSparse(registers) ?? WriteDense(registers)).Written.ToArray();

    public override int Rank(ulong hash) => 1 + BitOperations.TrailingZeroCount((hash >> Bits) | (1UL << (Top - 1)));

    public override byte[] Write(Hll sketch) => Write(sketch.HasRegisters ? sketch.Registers : new byte[Count]);

    public override Hll Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes, Name);
        if (!reader.Take(Magic.Length).SequenceEqual(Magic))
        {
            throw OtherFormats.Refuse(
                bytes, Name, "they don't start with \"HYLL\"", "Pass what GET returns, as bytes and not as text or a DUMP.");
        }

        byte encoding = reader.Byte();
        reader.Require(encoding is Dense or Sparse, "its encoding is neither dense nor sparse");

        // Skip three unused bytes, and a cached count that may be stale.
        _ = reader.Take(3 + sizeof(ulong));
        byte[] registers = new byte[Count];
        if (encoding == Dense)
        {
            SixBits.Read(ref reader, registers);
            reader.Require(!registers.AsSpan().ContainsAnyExceptInRange((byte)0, (byte)Top), "a register holds a value that no hash gives");
        }
        else
        {
            ReadSparse(ref reader, registers);
        }

        reader.RequireEnd();
        return new(this, registers);
    }

    // The top bit of the cached count marks it as stale, so that the server computes the count itself.
    private static ByteWriter Header(byte encoding)
    {
        var writer = new ByteWriter();
        writer.Bytes(Magic);
        writer.UInt32(encoding);
        writer.UInt64(1UL << 63);
        return writer;
    }

    private static ByteWriter WriteDense(ReadOnlySpan<byte> registers)
    {
        ByteWriter writer = Header(Dense);
        SixBits.Write(writer, registers);
        return writer;
    }

    // Returns null if the registers need the dense form.
    private static ByteWriter? WriteSparse(ReadOnlySpan<byte> registers)
    {
        ByteWriter writer = Header(Sparse);
        while (!registers.IsEmpty)
        {
            byte value = registers[0];
            int run = registers.IndexOfAnyExcept(value) is int next and >= 0 ? next : registers.Length;
            if (value > 0)
            {
                run = Math.Min(run, MostInRun);
                writer.Byte(NotZeros | (((value - 1) * MostInRun) + run - 1));
            }
            else
            {
                writer.Bytes(run <= MostShortZeros ? [(byte)(run - 1)] : [(byte)(LongZeros | ((run - 1) >> 8)), (byte)(run - 1)]);
            }

            if (value > MostRunValue || writer.Length > MostSparseBytes)
            {
                return null;
            }

            registers = registers[run..];
        }

        return writer;
    }

    private static void ReadSparse(ref ByteReader reader, Span<byte> registers)
    {
        while (!registers.IsEmpty)
        {
            int code = reader.Byte();
            (int value, int run) = code switch
            {
                >= NotZeros => (((code - NotZeros) / MostInRun) + 1, (code % MostInRun) + 1),
                >= LongZeros => (0, ((code - LongZeros) << 8) + reader.Byte() + 1),
                _ => (0, code + 1),
            };
            reader.Require(run <= registers.Length, "its runs cover more than 16,384 registers");
            registers[..run].Fill((byte)value);
            registers = registers[run..];
        }
    }
}
