using System.IO.Hashing;

namespace Sketch.Linq.Keys;

/// <summary>The library's seeded hash of each <see cref="KeyForm"/>. Stored sketches depend on it, so it must never change.</summary>
internal readonly struct KeyHash(ulong seed) : IKeyHash
{
    public ulong Seed { get; } = seed;

    public ulong IntegerOffset { get; } = SplitMix.Hash(1, seed);

    /// <summary>Added to unsigned integers of 2^63 or more, so that they hash differently from negative ones with the same bits.</summary>
    public ulong LargeUnsignedShift => SplitMix.Hash(2, Seed);

    public ulong OfNull => SplitMix.Hash(3, Seed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong OfWord(ulong word) => SplitMix.Hash(word, IntegerOffset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong OfUnsigned(ulong value) => OfWord(value + ((ulong)((long)value >> 63) & LargeUnsignedShift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong OfBytes(scoped ReadOnlySpan<byte> bytes) => BitConverter.IsLittleEndian && bytes.Length <= ShortXxHash3.MaxLength
        ? ShortXxHash3.Of<byte, PlainReader>(bytes, Seed).Hash
        : XxHash3.HashToUInt64(bytes, (long)Seed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(KeyForm form, scoped ReadOnlySpan<byte> payload) => form switch
    {
        KeyForm.Members or KeyForm.Bytes => OfBytes(payload),
        KeyForm.Null => OfNull,
        KeyForm.LargeUnsigned => OfUnsigned(BinaryPrimitives.ReadUInt64LittleEndian(payload)),
        _ => OfWord(BinaryPrimitives.ReadUInt64LittleEndian(payload)),
    };
}
