namespace Sketch.Linq.Interop;

/// <summary>Registers of 6 bits, packed from the lowest bit up, so that four fill three bytes.</summary>
internal static class SixBits
{
    private const int Bits = 6;

    public static void Write(ByteWriter writer, ReadOnlySpan<byte> registers)
    {
        for (; !registers.IsEmpty; registers = registers[4..])
        {
            int four = registers[0] | (registers[1] << Bits) | (registers[2] << (2 * Bits)) | (registers[3] << (3 * Bits));
            writer.UInt16((ushort)four);
            writer.Byte(four >> 16);
        }
    }

    public static void Read(ref ByteReader reader, Span<byte> registers)
    {
        int four = 0;
        for (int i = 0; i < registers.Length; i++)
        {
            four = i % 4 == 0 ? reader.UInt16() | (reader.Byte() << 16) : four >> Bits;
            registers[i] = (byte)(four % (1 << Bits));
        }
    }
}
