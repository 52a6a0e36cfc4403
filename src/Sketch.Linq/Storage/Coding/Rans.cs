namespace Sketch.Linq.Storage;

/// <summary>
/// Codes registers a byte at a time, with Duda's asymmetric numeral systems in their range variant. Each of the four bytes has its own
/// state, so that a processor works on them side by side. They share one stream of 16-bit words.
/// </summary>
internal static class Rans
{
    private const uint LeastState = RansTable.LeastState;
    private const int Block = 512;

    // The decoder undoes the last step first, so this goes backwards, and turns its output around at the end.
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

    /// <returns>Whether the states begin and end as an encoder's do. If so, no other code gives these registers.</returns>
    public static bool Decode(ref ByteReader reader, Span<uint> registers, RansTable largest, RansTable[] flags)
    {
        Span<uint> states = [reader.UInt32(), reader.UInt32(), reader.UInt32(), reader.UInt32()];
        bool beginsWell = !states.ContainsAnyInRange(0u, LeastState - 1);
        Span<ushort> words = new ushort[sizeof(uint) * Math.Min(Block, registers.Length)];
        for (int start = 0; start < registers.Length; start += Block)
        {
            // A code that ends too soon goes on with stale words, and the reader then refuses to have given so many.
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
        (uint a, uint b, uint c, uint d, int count) = (states[0], states[1], states[2], states[3], 0);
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
        (uint a, uint b, uint c, uint d, int count) = (states[0], states[1], states[2], states[3], 0);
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
