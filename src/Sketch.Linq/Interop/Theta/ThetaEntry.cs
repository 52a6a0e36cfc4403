namespace Sketch.Linq.Interop;

/// <summary>Hashes each 64-bit key of a vector to its 63-bit Theta entry. <c>first</c> is the seed, and <c>second</c> is unused.</summary>
internal readonly struct ThetaEntry : ILaneMap
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes> => Murmur3.OfLanes(value, first) >>> 1;
}
