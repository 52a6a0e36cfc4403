using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Keys;

/// <summary>How <see cref="ShortXxHash3"/> gets a key's bytes. There are no bounds checks, and the machine must be little-endian.</summary>
internal interface IByteReader<TUnit>
{
    /// <summary>If a value that was read has any of these bits set, this reader can't handle the input, and the hash is invalid.</summary>
    static abstract ulong InvalidBits { get; }

    static abstract uint Read1(ref TUnit start, nuint offset);

    static abstract uint Read4(ref TUnit start, nuint offset);

    static abstract ulong Read8(ref TUnit start, nuint offset);
}

/// <summary>Reads bytes as they are.</summary>
internal readonly struct PlainReader : IByteReader<byte>
{
    public static ulong InvalidBits => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Read1(ref byte start, nuint offset) => Unsafe.Add(ref start, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Read4(ref byte start, nuint offset) => Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref start, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read8(ref byte start, nuint offset) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, offset));
}

/// <summary>Reads ASCII text as bytes. Characters are capped at 255, so any that is not ASCII sets the top bit of its byte.</summary>
internal readonly struct AsciiReader : IByteReader<char>
{
    public static ulong InvalidBits => 0x8080808080808080;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Read1(ref char start, nuint offset) => Math.Min((uint)Unsafe.Add(ref start, offset), byte.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Read4(ref char start, nuint offset) =>
        (uint)Narrow(
            Vector128.CreateScalar(Unsafe.ReadUnaligned<ulong>(ref Unsafe.As<char, byte>(ref Unsafe.Add(ref start, offset)))).AsUInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read8(ref char start, nuint offset) => Narrow(Vector128.LoadUnsafe(ref Unsafe.As<char, ushort>(ref start), offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Narrow(Vector128<ushort> chars)
    {
        Vector128<ushort> capped = Vector128.Min(chars, Vector128.Create((ushort)byte.MaxValue));
        Vector128<byte> bytes = Sse2.IsSupported
            ? Sse2.PackUnsignedSaturate(capped.AsInt16(), capped.AsInt16())
            : Vector128.Narrow(capped, capped);
        return bytes.AsUInt64().ToScalar();
    }
}
