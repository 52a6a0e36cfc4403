using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Sketches.Distinct;

/// <summary>
/// An ExaLogLog register. Its top 8 bits hold the largest update value seen, u, or 0 if there was none.
/// Bit 23 says whether u - 1 was seen too, and so on down to bit 0 for u - 24.
/// </summary>
internal static class Register
{
    public const int FlagCount = 24;
    public const uint FlagMask = (1u << FlagCount) - 1;

    /// <summary>Update values come four to a level: value = 4 · level + (hash &amp; 3) + 1.</summary>
    public const int ValuesPerLevel = 4;

    public static int Largest(uint register) => (int)(register >> FlagCount);

    /// <summary>The register that has seen just one update value.</summary>
    public static uint Of(int value) => (uint)value << FlagCount;

    /// <summary>The flags of a register that is not empty, with u itself as bit 24.</summary>
    public static uint Seen(uint register) => (register & FlagMask) | (1u << FlagCount);

    /// <summary>The register that has seen the update values of both registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Union(uint a, uint b)
    {
        // Masks replace branches, because while a sketch fills the processor can't predict which register is larger.
        uint swap = (a ^ b) & (uint)(((long)a - b) >> 63);
        uint high = a ^ swap;
        uint low = b ^ swap;
        int gap = Largest(high) - Largest(low);
        uint counts = (uint)((gap - 32) >> 31) & (uint)(-(long)low >> 63);
        return high | ((Seen(low) >> gap) & FlagMask & counts);
    }

    /// <summary><see cref="Union(uint, uint)"/> of each pair, into <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Union(Span<uint> target, ReadOnlySpan<uint> source)
    {
        int done = 0;
        if (Vector.IsHardwareAccelerated)
        {
            Span<Vector<uint>> targets = MemoryMarshal.Cast<uint, Vector<uint>>(target);
            ReadOnlySpan<Vector<uint>> sources = MemoryMarshal.Cast<uint, Vector<uint>>(source);
            for (int i = 0; i < targets.Length; i++)
            {
                targets[i] = Union(targets[i], sources[i]);
            }

            done = targets.Length * Vector<uint>.Count;
        }

        for (int i = done; i < target.Length; i++)
        {
            target[i] = Union(target[i], source[i]);
        }
    }

    /// <inheritdoc cref="Union(uint, uint)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> Union(Vector<uint> a, Vector<uint> b)
    {
        (Vector<uint> high, Vector<uint> low) = (Vector.Max(a, b), Vector.Min(a, b));
        Vector<uint> seen = (low & new Vector<uint>(FlagMask)) | new Vector<uint>(1u << FlagCount);
        Vector<uint> flags = ShiftRight(seen, (high >>> FlagCount) - (low >>> FlagCount)) & new Vector<uint>(FlagMask);
        return high | Vector.AndNot(flags, Vector.Equals(low, Vector<uint>.Zero));
    }

    /// <summary>Turns each lane's bits into a register. Bit i stands for the update value <paramref name="firstValue"/> + i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> OfBits(Vector<uint> bits, Vector<uint> firstValue)
    {
        // Converting to float gives the highest set bit's position as the exponent. Clearing the next bit first stops the conversion from
        // rounding up. Bit 31 makes the float negative, which the Min below turns into position 31.
        Vector<int> sparse = Vector.AsVectorInt32(Vector.AndNot(bits, bits >>> 1));
        Vector<uint> exponent = Vector.AsVectorUInt32(Vector.ConvertToSingle(sparse)) >>> 23;
        Vector<uint> top = Vector.Min(exponent - new Vector<uint>(127), new Vector<uint>(31));
        Vector<uint> flags = ShiftRight(bits, top - new Vector<uint>(FlagCount)) | (bits * ShiftRight(new(1u << FlagCount), top));
        return Vector.AndNot(
            ((firstValue + top) << FlagCount) | (flags & new Vector<uint>(FlagMask)), Vector.Equals(bits, Vector<uint>.Zero));
    }

    /// <summary>Shifts each lane by its own count. Counts of 32 or more give 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> ShiftRight(Vector<uint> values, Vector<uint> counts)
    {
        if (Avx2.IsSupported && Vector<uint>.Count == Vector256<uint>.Count)
        {
            return Avx2.ShiftRightLogicalVariable(values.AsVector256(), counts.AsVector256()).AsVector();
        }

        for (int step = 1; step < 32; step *= 2)
        {
            values = Vector.ConditionalSelect(
                Vector.Equals(counts & new Vector<uint>((uint)step), Vector<uint>.Zero), values, values >>> step);
        }

        return values & Vector.LessThan(counts, new Vector<uint>(32));
    }
}
