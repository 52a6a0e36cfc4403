namespace Sketch.Linq.Interop;

/// <summary>Reads a word from input that may end before the word does.</summary>
internal static class TailWord
{
    /// <summary>The first eight bytes as a little-endian word, with zeros for any that are missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ReadOnlySpan<byte> bytes)
    {
        if (!BinaryPrimitives.TryReadUInt64LittleEndian(bytes, out ulong word))
        {
            for (int i = 0; i < bytes.Length; i++)
            {
                word |= (ulong)bytes[i] << (8 * i);
            }
        }

        return word;
    }
}
