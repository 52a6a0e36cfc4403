namespace Sketch.Linq.Interop;

/// <summary>Appleby's MurmurHash3 x64 128, with the 64-bit seed that Apache DataSketches gives it.</summary>
internal static class Murmur3
{
    public const ulong DataSketchesSeed = 9001;

    private const ulong C1 = 0x87C37B91114253D5;
    private const ulong C2 = 0x4CF5AD432745937F;

    /// <summary>The first 64 bits of the 128-bit hash.</summary>
    public static ulong Hash(ReadOnlySpan<byte> bytes, ulong seed) => Halves(bytes, seed).First;

    /// <summary>The first 64 bits of the hash of a word's eight little-endian bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong word, ulong seed) => Halves(word, seed).First;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (ulong First, ulong Second) Halves(ReadOnlySpan<byte> bytes, ulong seed)
    {
        (ulong h1, ulong h2) = (seed, seed);
        int length = bytes.Length;
        for (; bytes.Length >= 16; bytes = bytes[16..])
        {
            h1 = ((BitOperations.RotateLeft(h1 ^ MixFirst(TailWord.Of(bytes)), 27) + h2) * 5) + 0x52DCE729;
            h2 = ((BitOperations.RotateLeft(h2 ^ MixSecond(TailWord.Of(bytes[8..])), 31) + h1) * 5) + 0x38495AB5;
        }

        // Mixing 0 gives 0, which changes nothing, so the last 0 to 15 bytes need no switch on their length.
        h2 ^= MixSecond(bytes.Length > 8 ? TailWord.Of(bytes[8..]) : 0);
        return Finish(h1 ^ MixFirst(TailWord.Of(bytes)), h2, length);
    }

    /// <summary>Hashes the low <paramref name="length"/> bytes of a word. Its other bytes must be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong First, ulong Second) Halves(ulong word, ulong seed, int length = sizeof(ulong)) =>
        Finish(seed ^ MixFirst(word), seed, length);

    /// <summary>Computes <see cref="Hash(ulong, ulong)"/> in each lane of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes OfLanes<TLanes>(TLanes word, TLanes seed)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes h2 = seed ^ TLanes.Broadcast(sizeof(ulong));
        TLanes product = word * TLanes.Broadcast(C1);
        TLanes h1 = (h2 ^ (((product << 31) ^ (product >>> 33)) * TLanes.Broadcast(C2))) + h2;
        return Avalanche(h1) + Avalanche(h1 + h2);
    }

    private static ulong MixFirst(ulong word) => BitOperations.RotateLeft(word * C1, 31) * C2;

    private static ulong MixSecond(ulong word) => BitOperations.RotateLeft(word * C2, 33) * C1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong First, ulong Second) Finish(ulong h1, ulong h2, int length)
    {
        h2 ^= (ulong)length;
        h1 = (h1 ^ (ulong)length) + h2;
        (ulong a, ulong b) = (Avalanche(new Lanes64(h1)).Bits, Avalanche(new Lanes64(h1 + h2)).Bits);
        return (a + b, a + b + b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Avalanche<TLanes>(TLanes h)
        where TLanes : struct, ILanes<TLanes>
    {
        h = (h ^ (h >>> 33)) * TLanes.Broadcast(0xFF51AFD7ED558CCD);
        h = (h ^ (h >>> 33)) * TLanes.Broadcast(0xC4CEB9FE1A85EC53);
        return h ^ (h >>> 33);
    }
}
