namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// Where a hash lands in a row: its counter's index in the high half, and its sign, as the integer 1 or -1, in the low half.
/// Each row multiplies the hash by its own odd number; the product's top 32 bits choose the counter, and the next bit, if set,
/// makes the sign negative. Stored sketches depend on this.
/// </summary>
internal readonly struct RowSlot : ILaneMap
{
    public static ulong MultiplierOf(int row) => SplitMix.Hash((ulong)row + 1, 0) | 1;

    /// <summary>The slot of a single hash. Without vectors, this takes fewer multiplications than <see cref="Apply"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ulong hash, ulong multiplier, int width) =>
        ((((hash * multiplier) >> 32) * (uint)width) & 0xFFFFFFFF00000000) | (uint)(((int)(hash * multiplier) >> 31) | 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint Index(ulong slot) => (nuint)(slot >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sign(ulong slot) => (int)slot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes product = value * first;
        TLanes one = TLanes.Broadcast(1);
        TLanes index = TLanes.MultiplyHalves(product >>> 32, second) & TLanes.Broadcast(0xFFFFFFFF00000000);
        return index ^ one ^ TLanes.MultiplyHalves((product >>> 31) & one, TLanes.Broadcast(0xFFFFFFFE));
    }
}
