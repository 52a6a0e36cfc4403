using Sketch.Linq.Storage;

namespace Sketch.Linq.Interop;

/// <summary>The string in which Redis keeps a HyperLogLog: a header, then registers of 6 bits, or runs of equal registers.</summary>
internal static class RedisFormat
{
    private const byte Dense = 0;
    private const byte Sparse = 1;

    // Redis's default for hll-sparse-max-bytes.
    private const int MostSparseBytes = 3000;

    // The runs are 00xxxxxx for x + 1 zeros, 01xxxxxx xxxxxxxx for the same, and 1vvvvvxx for x + 1 registers of v + 1.
    private const int LongZeros = 0x40;
    private const int NotZeros = 0x80;
    private const int MostShortZeros = 64;
    private const int MostInRun = 4;
    private const int MostRunValue = 32;

    private static ReadOnlySpan<byte> Magic => "HYLL"u8;

    public static byte[] Write(ReadOnlySpan<byte> registers) =>
        (WriteSparse(registers) ?? WriteDense(registers)).Written.ToArray();

    public static byte[] Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes, "Redis HyperLogLog");
        if (!reader.Take(Magic.Length).SequenceEqual(Magic))
        {
            throw OtherFormats.Refuse(
                bytes, "Redis HyperLogLog", "they don't start with \"HYLL\"", "Pass what GET returns, as bytes and not as text or a DUMP.");
        }

        byte encoding = reader.Byte();
        reader.Require(encoding is Dense or Sparse, "its encoding is neither dense nor sparse");

        // Three unused bytes, and a cached count that may be stale.
        _ = reader.Take(3 + sizeof(ulong));
        byte[] registers = new byte[RedisRegisters.Count];
        if (encoding == Dense)
        {
            SixBits.Read(ref reader, registers);
            reader.Require(!registers.AsSpan().ContainsAnyExceptInRange((byte)0, (byte)RedisRegisters.Top),
                "a register holds a value that no hash gives");
        }
        else
        {
            ReadSparse(ref reader, registers);
        }

        reader.RequireEnd();
        return registers;
    }

    // The cached count is marked as stale, so the server works out its own.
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
