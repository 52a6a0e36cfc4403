using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Vectors;

/// <summary>Two 64-bit lanes, for SSE2 and Arm's AdvSimd.</summary>
internal readonly struct Lanes128(Vector128<ulong> bits) : ILanes<Lanes128>
{
    private readonly Vector128<ulong> _bits = bits;

    public static int Count => Vector128<ulong>.Count;

    public static Lanes128 Broadcast(ulong value) => new(Vector128.Create(value));

    public static Lanes128 Load(ref readonly ulong source, nuint offset) => new(Vector128.LoadUnsafe(in source, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyHalves(Lanes128 left, Lanes128 right) =>
        Sse2.IsSupported ? new(Sse2.Multiply(left._bits.AsUInt32(), right._bits.AsUInt32())) : left * right;

    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left._bits + right._bits);

    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left._bits * right._bits);

    public static Lanes128 operator ^(Lanes128 left, Lanes128 right) => new(left._bits ^ right._bits);

    public static Lanes128 operator &(Lanes128 left, Lanes128 right) => new(left._bits & right._bits);

    public static Lanes128 operator <<(Lanes128 value, int count) => new(value._bits << count);

    public static Lanes128 operator >>>(Lanes128 value, int count) => new(value._bits >>> count);

    public void Store(ref ulong target, nuint offset) => _bits.StoreUnsafe(ref target, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nuint StoreAtMost(Lanes128 limit, ref ulong target, nuint offset)
    {
        var top = new Lanes64(limit._bits.ToScalar());
        nuint count = new Lanes64(_bits[0]).StoreAtMost(top, ref target, offset);
        return count + new Lanes64(_bits[1]).StoreAtMost(top, ref target, offset + count);
    }
}
