using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Keys;

/// <summary>
/// XXH3-64 (Collet; see the xxHash specification) for up to 128 bytes, with the same results as System.IO.Hashing, which we use for longer
/// keys. This copy can read ASCII text in place, and is optimized from the first call. The package has no precompiled code, and so runs
/// unoptimized for most of a process's first pass.
/// </summary>
internal static class ShortXxHash3
{
    public const int MaxLength = 128;

    private const ulong LengthPrime = 0x9E3779B185EBCA87;

    /// <summary>The first 128 bytes of XXH3's default secret, as little-endian words.</summary>
    private static ReadOnlySpan<ulong> Secret =>
    [
        0xBE4BA423396CFEB8, 0x1CAD21F72C81017C, 0xDB979083E96DD4DE, 0x1F67B3B7A4A44072,
        0x78E5C0CC4EE679CB, 0x2172FFCC7DD05A82, 0x8E2443F7744608B8, 0x4C263A81E69035E0,
        0xCB00C391BB52283C, 0xA32E531B8B65D088, 0x4EF90DA297486471, 0xD8ACDEA946EF1938,
        0x3F349CE33F76FAA8, 0x1D4F0BC7C7BBDCF9, 0x3159B4CD4BE0518A, 0x647378D9C97E9FC8,
    ];

    /// <summary>Hashes up to <see cref="MaxLength"/> bytes or characters. It never reads outside the input.</summary>
    /// <returns>The hash, and whether it is valid. It is not if <see cref="AsciiReader"/> met a character that is not ASCII.</returns>
    // This method is not inlined, so that the JIT has enough inlining budget left for everything that it calls.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static (ulong Hash, bool IsValid) Of<TUnit, TReader>(ReadOnlySpan<TUnit> input, ulong seed)
        where TReader : struct, IByteReader<TUnit>
    {
        ref TUnit start = ref MemoryMarshal.GetReference(input);
        nuint length = (uint)input.Length;
        ulong hash;
        ulong seen = 0;
        if (length > 16)
        {
            // Stripes of 16 bytes, in pairs from the two ends inwards.
            hash = (length * LengthPrime)
                + Stripe(TReader.Read8(ref start, 0), TReader.Read8(ref start, 8), 0, seed, ref seen)
                + Stripe(TReader.Read8(ref start, length - 16), TReader.Read8(ref start, length - 8), 2, seed, ref seen);
            for (nuint at = 16; 2 * at < length; at += 16)
            {
                nuint back = length - at - 16;
                nuint word = at / 4;
                hash += Stripe(TReader.Read8(ref start, at), TReader.Read8(ref start, at + 8), word, seed, ref seen)
                    + Stripe(TReader.Read8(ref start, back), TReader.Read8(ref start, back + 8), word + 2, seed, ref seen);
            }

            hash = Avalanche(hash);
        }
        else if (length > 8)
        {
            (ulong first, ulong last) = (TReader.Read8(ref start, 0), TReader.Read8(ref start, length - 8));
            hash = OfNineToSixteen(first, last, length, seed);
            seen = first | last;
        }
        else if (length >= 4)
        {
            seen = ((ulong)TReader.Read4(ref start, 0) << 32) + TReader.Read4(ref start, length - 4);
            hash = OfFourToEight(seen, length, seed);
        }
        else if (length > 0)
        {
            seen = (TReader.Read1(ref start, 0) << 16) | (TReader.Read1(ref start, length >> 1) << 24)
                | TReader.Read1(ref start, length - 1) | (length << 8);
            hash = OfUpToThree(seen ^ ((uint)(Secret[0] ^ (Secret[0] >> 32)) + seed));
        }
        else
        {
            hash = OfUpToThree(seed ^ Secret[7] ^ Secret[8]);
        }

        return (hash, (seen & TReader.InvalidBits) == 0);
    }

    /// <summary>The hash of 9 to 16 bytes, from the first eight and the last eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfNineToSixteen(ulong first, ulong last, ulong length, ulong seed)
    {
        first ^= (Secret[3] ^ Secret[4]) + seed;
        last ^= (Secret[5] ^ Secret[6]) - seed;
        return Avalanche(length + BinaryPrimitives.ReverseEndianness(first) + last + FoldedProduct(first, last));
    }

    /// <summary>The hash of 17 to 32 bytes, from the first sixteen and the last sixteen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfSeventeenToThirtyTwo((ulong, ulong) first, (ulong, ulong) last, ulong length, ulong seed)
    {
        ulong seen = 0;
        return Avalanche((length * LengthPrime)
            + Stripe(first.Item1, first.Item2, 0, seed, ref seen) + Stripe(last.Item1, last.Item2, 2, seed, ref seen));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Stripe(ulong first, ulong second, nuint word, ulong seed, ref ulong seen)
    {
        seen |= first | second;
        return FoldedProduct(first ^ (Secret[(int)word] + seed), second ^ (Secret[(int)word + 1] - seed));
    }

    // Two multiplications are faster than one Math.BigMul, which returns its low half through memory.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FoldedProduct(ulong left, ulong right) =>
        (Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(left, right) : Math.BigMul(left, right, out _)) ^ (left * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Avalanche(ulong value)
    {
        value = (value ^ (value >> 37)) * 0x165667919E3779F9;
        return value ^ (value >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfFourToEight(ulong value, ulong length, ulong seed)
    {
        const ulong Multiplier = 0x9FB21C651E98DF25;
        seed ^= (ulong)BinaryPrimitives.ReverseEndianness((uint)seed) << 32;
        value ^= (Secret[1] ^ Secret[2]) - seed;
        value = (value ^ BitOperations.RotateLeft(value, 49) ^ BitOperations.RotateLeft(value, 24)) * Multiplier;
        value = (value ^ ((value >> 35) + length)) * Multiplier;
        return value ^ (value >> 28);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfUpToThree(ulong value)
    {
        value = (value ^ (value >> 33)) * 0xC2B2AE3D27D4EB4F;
        value = (value ^ (value >> 29)) * 0x165667B19E3779F9;
        return value ^ (value >> 32);
    }
}
