using System.Buffers.Text;

namespace Sketch.Linq.Interop;

/// <summary>What PFADD hashes: Appleby's MurmurHash64A of the bytes that a client would send for a key.</summary>
internal readonly struct RedisHash : IKeyHash
{
    private const ulong Seed = 0xADC83B19;
    private const ulong Multiplier = 0xC6A4A7935BD1E995;
    private const int Shift = 47;
    private const int MostDigits = 20;

    /// <summary>The bytes that we hash for null, which Redis lacks. No string gives them, because 0xFF never occurs in UTF-8.</summary>
    private static ReadOnlySpan<byte> NullElement => [0xFF, (byte)'n', (byte)'u', (byte)'l', (byte)'l'];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Of(KeyForm form, scoped ReadOnlySpan<byte> payload)
    {
        if (form is not (KeyForm.Integer or KeyForm.LargeUnsigned))
        {
            return Murmur64A(form == KeyForm.Null ? NullElement : payload);
        }

        Span<byte> digits = stackalloc byte[MostDigits];
        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(payload);
        _ = form == KeyForm.Integer
            ? Utf8Formatter.TryFormat((long)word, digits, out int length)
            : Utf8Formatter.TryFormat(word, digits, out length);
        return Murmur64A(digits[..length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Murmur64A(ReadOnlySpan<byte> bytes)
    {
        ulong h = Seed ^ ((ulong)bytes.Length * Multiplier);
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes) * Multiplier;
            h = (h ^ ((word ^ (word >> Shift)) * Multiplier)) * Multiplier;
        }

        h = bytes.IsEmpty ? h : (h ^ TailWord.Of(bytes)) * Multiplier;
        h = (h ^ (h >> Shift)) * Multiplier;
        return h ^ (h >> Shift);
    }
}
