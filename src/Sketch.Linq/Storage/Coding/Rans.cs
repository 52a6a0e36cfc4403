namespace Sketch.Linq.Storage;

/// <summary>
/// Compresses ExaLogLog registers a byte at a time with rANS, the range variant of Duda's asymmetric numeral systems. Each of a register's
/// four bytes has its own coder state, so that the processor can overlap them. They share one stream of 16-bit words.
/// </summary>
internal static class Rans
{
    private const uint LeastState = RansTable.LeastState;
    private const int Block = 512;

    // rANS decodes in the reverse order of encoding, so this encodes the last register first and reverses its output at the end.
    public static void Encode(ByteWriter writer, ReadOnlySpan<uint> registers, RansTable largest, RansTable[] flags)
    {
        int start = writer.Length;
        Span<uint> states = [LeastState, LeastState, LeastState, LeastState];
        Span<ushort> words = stackalloc ushort[sizeof(uint) * Block];
        for (int end = registers.Length; end > 0; end -= Block)
        {
            Span<ushort> shed = words[..EncodeBlock(registers[Math.Max(0, end - Block)..end], states, words, largest, flags)];
            SwapIfBigEndian(shed);
            writer.Bytes(MemoryMarshal.AsBytes(shed));
        }

        for (int i = states.Length - 1; i >= 0; i--)
        {
            writer.UInt16((ushort)(states[i] >> 16));
            writer.UInt16((ushort)states[i]);
        }

        MemoryMarshal.Cast<byte, ushort>(writer.Written[start..]).Reverse();
    }

    /// <returns>Whether the states begin and end as an encoder's do. If so, these bytes are the only encoding of the registers.</returns>
    public static bool Decode(ref ByteReader reader, Span<uint> registers, RansTable largest, RansTable[] flags)
    {
        Span<uint> states = [reader.UInt32(), reader.UInt32(), reader.UInt32(), reader.UInt32()];
        bool beginsWell = !states.ContainsAnyInRange(0u, LeastState - 1);
        Span<ushort> words = new ushort[sizeof(uint) * Math.Min(Block, registers.Length)];
        for (int start = 0; start < registers.Length; start += Block)
        {
            // If the input is truncated, the block is decoded from stale words, and Take then throws because too many were used.
            reader.Rest[..Math.Min(reader.Remaining, sizeof(ushort) * words.Length)].CopyTo(MemoryMarshal.AsBytes(words));
            SwapIfBigEndian(words);
            Span<uint> block = registers[start..Math.Min(registers.Length, start + Block)];
            reader.Take(sizeof(ushort) * DecodeBlock(block, states, words, largest, flags));
        }

        return beginsWell && !states.ContainsAnyExcept(LeastState);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int EncodeBlock(
        ReadOnlySpan<uint> registers, Span<uint> states, Span<ushort> words, RansTable largest, RansTable[] flags)
    {
        (uint a, uint b, uint c, uint d) = (states[0], states[1], states[2], states[3]);
        int count = 0;
        for (int i = registers.Length - 1; i >= 0; i--)
        {
            uint register = registers[i];
            int value = (int)(register >> 24);
            d = flags[value].Encode(d, (byte)register, words, ref count);
            c = flags[value + RegisterModel.FlagsOffset - 8].Encode(c, (byte)(register >> 8), words, ref count);
            b = flags[value + RegisterModel.FlagsOffset].Encode(b, (byte)(register >> 16), words, ref count);
            a = largest.Encode(a, (byte)value, words, ref count);
        }

        (states[0], states[1], states[2], states[3]) = (a, b, c, d);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int DecodeBlock(Span<uint> registers, Span<uint> states, Span<ushort> words, RansTable largest, RansTable[] flags)
    {
        (uint a, uint b, uint c, uint d) = (states[0], states[1], states[2], states[3]);
        int count = 0;
        for (int i = 0; i < registers.Length; i++)
        {
            uint value = largest.Decode(ref a, words, ref count);
            uint register = (value << 8) | flags[value + RegisterModel.FlagsOffset].Decode(ref b, words, ref count);
            register = (register << 8) | flags[value + RegisterModel.FlagsOffset - 8].Decode(ref c, words, ref count);
            register = (register << 8) | flags[value].Decode(ref d, words, ref count);
            registers[i] = register;
        }

        (states[0], states[1], states[2], states[3]) = (a, b, c, d);
        return count;
    }

    private static void SwapIfBigEndian(Span<ushort> words)
    {
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(words, words);
        }
    }
}
