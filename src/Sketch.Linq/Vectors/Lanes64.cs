namespace Sketch.Linq.Vectors;

/// <summary>A single 64-bit lane, for single keys, the tail of a block, and hardware without vectors.</summary>
internal readonly struct Lanes64(ulong bits) : ILanes<Lanes64>
{
    public static int Count => 1;

    public ulong Bits { get; } = bits;

    public static Lanes64 Broadcast(ulong value) => new(value);

    public static Lanes64 Load(ref readonly ulong source, nuint offset) => new(Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    public static Lanes64 MultiplyHalves(Lanes64 left, Lanes64 right) => left * right;

    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.Bits + right.Bits);

    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.Bits * right.Bits);

    public static Lanes64 operator ^(Lanes64 left, Lanes64 right) => new(left.Bits ^ right.Bits);

    public static Lanes64 operator &(Lanes64 left, Lanes64 right) => new(left.Bits & right.Bits);

    public static Lanes64 operator <<(Lanes64 value, int count) => new(value.Bits << count);

    public static Lanes64 operator >>>(Lanes64 value, int count) => new(value.Bits >>> count);

    public void Store(ref ulong target, nuint offset) => Unsafe.Add(ref target, offset) = Bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nuint StoreAtMost(Lanes64 limit, ref ulong target, nuint offset)
    {
        Store(ref target, offset);
        return Unsafe.BitCast<bool, byte>(Bits <= limit.Bits);
    }
}
