using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Vectors;

/// <summary>Four 64-bit lanes, for AVX2.</summary>
internal readonly struct Lanes256(Vector256<ulong> bits) : ILanes<Lanes256>
{
    private readonly Vector256<ulong> _bits = bits;

    public static int Count => Vector256<ulong>.Count;

    /// <summary>For each bit mask of dropped lanes, eight shuffle indexes that move the kept lanes' 32-bit halves to the front.</summary>
    private static ReadOnlySpan<uint> PackingOrders =>
    [
        0, 1, 2, 3, 4, 5, 6, 7, 2, 3, 4, 5, 6, 7, 0, 0, 0, 1, 4, 5, 6, 7, 0, 0, 4, 5, 6, 7, 0, 0, 0, 0,
        0, 1, 2, 3, 6, 7, 0, 0, 2, 3, 6, 7, 0, 0, 0, 0, 0, 1, 6, 7, 0, 0, 0, 0, 6, 7, 0, 0, 0, 0, 0, 0,
        0, 1, 2, 3, 4, 5, 0, 0, 2, 3, 4, 5, 0, 0, 0, 0, 0, 1, 4, 5, 0, 0, 0, 0, 4, 5, 0, 0, 0, 0, 0, 0,
        0, 1, 2, 3, 0, 0, 0, 0, 2, 3, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    ];

    public static Lanes256 Broadcast(ulong value) => new(Vector256.Create(value));

    public static Lanes256 Load(ref readonly ulong source, nuint offset) => new(Vector256.LoadUnsafe(in source, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyHalves(Lanes256 left, Lanes256 right) =>
        Avx2.IsSupported ? new(Avx2.Multiply(left._bits.AsUInt32(), right._bits.AsUInt32())) : left * right;

    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left._bits + right._bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right)
    {
#if !NET9_0_OR_GREATER
        // .NET 8 would multiply a lane at a time.
        if (Avx2.IsSupported && !Avx512DQ.VL.IsSupported)
        {
            return MultiplyHalves(left, right) + ((MultiplyHalves(left >>> 32, right) + MultiplyHalves(left, right >>> 32)) << 32);
        }
#endif
        return new(left._bits * right._bits);
    }

    public static Lanes256 operator ^(Lanes256 left, Lanes256 right) => new(left._bits ^ right._bits);

    public static Lanes256 operator &(Lanes256 left, Lanes256 right) => new(left._bits & right._bits);

    public static Lanes256 operator <<(Lanes256 value, int count) => new(value._bits << count);

    public static Lanes256 operator >>>(Lanes256 value, int count) => new(value._bits >>> count);

    public void Store(ref ulong target, nuint offset) => _bits.StoreUnsafe(ref target, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nuint StoreAtMost(Lanes256 limit, ref ulong target, nuint offset)
    {
        uint dropped = Vector256.GreaterThan(_bits, limit._bits).ExtractMostSignificantBits();
        Vector256<uint> order = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(PackingOrders), (nuint)dropped * 8);
        Vector256<uint> packed = Avx2.IsSupported
            ? Avx2.PermuteVar8x32(_bits.AsUInt32(), order)
            : Vector256.Shuffle(_bits.AsUInt32(), order);
        packed.AsUInt64().StoreUnsafe(ref target, offset);
        return (nuint)Count - (uint)BitOperations.PopCount(dropped);
    }
}
