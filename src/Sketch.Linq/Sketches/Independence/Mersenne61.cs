namespace Sketch.Linq.Sketches.Independence;

/// <summary>Arithmetic modulo the prime 2^61 - 1. As 2^61 is congruent to 1, a remainder takes only a shift and an addition.</summary>
internal sealed class Mersenne61() : PrimeField(Mask)
{
    private const ulong Mask = (1UL << 61) - 1;
    private const ulong Low31 = (1UL << 31) - 1;

    public static Mersenne61 Field { get; } = new();

    public override ulong Reduce(ulong value) => Reduce(new Lanes64(value)).Bits;

    // A vector product takes five multiplications where a scalar takes one, so 128-bit vectors would not pay.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyAdd(ReadOnlySpan<ulong> factors, ulong x, ReadOnlySpan<ulong> addends, Span<ulong> results)
    {
        factors = factors[..results.Length];
        addends = addends[..results.Length];
        int done = results.Length < Lanes512.Count ? 0
            : Vector512.IsHardwareAccelerated ? MultiplyAdd<Lanes512>(factors, x, addends, results)
            : Vector256.IsHardwareAccelerated ? MultiplyAdd<Lanes256>(factors, x, addends, results)
            : 0;
        for (int i = done; i < results.Length; i++)
        {
            // Scaled by 8, the product splits at bit 61 into its two words.
            UInt128 product = Math.BigMul(factors[i], x << 3);
            results[i] = Reduce(new Lanes64((ulong)(product >> 64) + ((ulong)product >> 3) + addends[i])).Bits;
        }
    }

    /// <returns>The number of results written. The rest, too few for a vector, are left to the caller.</returns>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static int MultiplyAdd<TLanes>(ReadOnlySpan<ulong> factors, ulong x, ReadOnlySpan<ulong> addends, Span<ulong> results)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes xHigh = TLanes.Broadcast(x >> 31);
        TLanes xLow = TLanes.Broadcast(x & Low31);
        int at = 0;
        for (; at <= results.Length - TLanes.Count; at += TLanes.Count)
        {
            // Split at 31 bits, the product is high·2^62 + middle·2^31 + low, and its reduced terms add up to less than 2^64.
            TLanes factor = TLanes.Load(in MemoryMarshal.GetReference(factors), (nuint)at);
            TLanes high = factor >>> 31;
            TLanes low = factor & TLanes.Broadcast(Low31);
            TLanes middle = TLanes.MultiplyHalves(high, xLow) + TLanes.MultiplyHalves(low, xHigh);
            TLanes sum = TLanes.MultiplyHalves(high, xHigh + xHigh) + TLanes.MultiplyHalves(low, xLow) + (middle >>> 30)
                + TLanes.MultiplyHalves(middle & TLanes.Broadcast(Low31 >> 1), TLanes.Broadcast(1UL << 31))
                + TLanes.Load(in MemoryMarshal.GetReference(addends), (nuint)at);
            Reduce(sum).Store(ref MemoryMarshal.GetReference(results), (nuint)at);
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Reduce<TLanes>(TLanes value)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes folded = (value & TLanes.Broadcast(Mask)) + (value >>> 61);
        return (folded + ((folded + TLanes.Broadcast(1)) >>> 61)) & TLanes.Broadcast(Mask);
    }
}
