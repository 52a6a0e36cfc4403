namespace Sketch.Linq.Hashing;

/// <summary>
/// The hash of integer keys: the SplitMix64 finalizer (Steele, Lea and Flood, 2014, with Stafford's constants) of
/// <c>x · Gamma + offset</c>. It is a bijection, so distinct integers never collide. Stored sketches depend on these bits.
/// </summary>
internal readonly struct SplitMix : ILaneMap
{
    /// <summary>2^64 divided by the golden ratio.</summary>
    public const ulong Gamma = 0x9E3779B97F4A7C15;

    /// <summary>Hashes an integer. With a random seed as the offset, the values 0, 1, 2 and so on give a random stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong value, ulong offset) => Apply(new Lanes64(value), new Lanes64(offset), default).Bits;

    /// <summary>Maps random bits to a number in (0, 1].</summary>
    public static double ToUnit(ulong bits) => (long)((bits >> 11) + 1) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes z = (value * TLanes.Broadcast(Gamma)) + first;
        z = (z ^ (z >>> 30)) * TLanes.Broadcast(0xBF58476D1CE4E5B9);
        z = (z ^ (z >>> 27)) * TLanes.Broadcast(0x94D049BB133111EB);
        return z ^ (z >>> 31);
    }
}
