using Sketch.Linq.Vectors;

namespace Sketch.Linq.Interop;

/// <summary>The Theta entry of a word. The first parameter is the seed.</summary>
internal readonly struct ThetaEntry : ILaneMap
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes> => Murmur3.OfLanes(value, first) >>> 1;
}
