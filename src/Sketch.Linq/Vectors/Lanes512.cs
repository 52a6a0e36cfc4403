using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Vectors;

/// <summary>Eight 64-bit lanes, for AVX-512.</summary>
internal readonly struct Lanes512(Vector512<ulong> bits) : ILanes<Lanes512>
{
    private readonly Vector512<ulong> _bits = bits;

    public static int Count => Vector512<ulong>.Count;

    public static Lanes512 Broadcast(ulong value) => new(Vector512.Create(value));

    public static Lanes512 Load(ref readonly ulong source, nuint offset) => new(Vector512.LoadUnsafe(in source, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyHalves(Lanes512 left, Lanes512 right) =>
        Avx512F.IsSupported ? new(Avx512F.Multiply(left._bits.AsUInt32(), right._bits.AsUInt32())) : left * right;

    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left._bits + right._bits);

    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left._bits * right._bits);

    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => new(left._bits ^ right._bits);

    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => new(left._bits & right._bits);

    public static Lanes512 operator <<(Lanes512 value, int count) => new(value._bits << count);

    public static Lanes512 operator >>>(Lanes512 value, int count) => new(value._bits >>> count);

    public void Store(ref ulong target, nuint offset) => _bits.StoreUnsafe(ref target, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nuint StoreAtMost(Lanes512 limit, ref ulong target, nuint offset)
    {
#if NET10_0_OR_GREATER
        if (Avx512F.IsSupported)
        {
            // The comparison is written twice because a variable would move it out of its mask register.
            Avx512F.Compress(Vector512<ulong>.Zero, Vector512.LessThanOrEqual(_bits, limit._bits), _bits).StoreUnsafe(ref target, offset);
            return (nuint)ulong.PopCount(Vector512.LessThanOrEqual(_bits, limit._bits).ExtractMostSignificantBits());
        }
#endif
        var top = new Lanes256(limit._bits.GetLower());
        nuint count = new Lanes256(_bits.GetLower()).StoreAtMost(top, ref target, offset);
        return count + new Lanes256(_bits.GetUpper()).StoreAtMost(top, ref target, offset + count);
    }
}
