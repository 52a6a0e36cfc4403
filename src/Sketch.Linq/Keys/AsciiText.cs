namespace Sketch.Linq.Keys;

/// <summary>Converts ASCII text to bytes inline. On short keys, a call to the UTF-8 encoder would cost as much as the hash.</summary>
internal static class AsciiText
{
    /// <summary>Writes one byte per character, and says whether all were ASCII. If not, the bytes mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryNarrow(ReadOnlySpan<char> text, Span<byte> target)
    {
        ref ushort from = ref Unsafe.As<char, ushort>(ref MemoryMarshal.GetReference(text));
        ref byte to = ref MemoryMarshal.GetReference(target[..text.Length]);
        nuint length = (nuint)text.Length;

        if (!Vector128.IsHardwareAccelerated || length < 8)
        {
            int any = 0;
            for (nuint i = 0; i < length; i++)
            {
                any |= Unsafe.Add(ref from, i);
                Unsafe.Add(ref to, i) = (byte)Unsafe.Add(ref from, i);
            }

            return any < 0x80;
        }

        // The last eight characters overlap the ones before, so no length needs a scalar tail.
        nuint last = length - 8;
        Vector128<ushort> seen = NarrowEight(ref from, ref to, last);
        for (nuint i = 0; i < last; i += 8)
        {
            seen |= NarrowEight(ref from, ref to, i);
        }

        return (seen & Vector128.Create((ushort)0xFF80)) == Vector128<ushort>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> NarrowEight(ref ushort from, ref byte to, nuint offset)
    {
        Vector128<ushort> chars = Vector128.LoadUnsafe(ref from, offset);
        Unsafe.WriteUnaligned(ref Unsafe.Add(ref to, offset), Vector128.Narrow(chars, chars).AsDouble().ToScalar());
        return chars;
    }
}
