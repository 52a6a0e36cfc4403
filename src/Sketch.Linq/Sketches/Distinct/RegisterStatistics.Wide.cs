using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Sketches.Distinct;

// The AVX2 form of Count, for eight registers at a time. Every step of a window ends with a recount, which is most of its cost.
internal sealed partial class RegisterStatistics
{
    // How many levels a register may be above the lowest: three words hold a nibble for each of 24 levels, and a register spans seven.
    private const int MostRise = 17;

    // Each vector adds at most 4 to a level's one-byte sum, so 63 vectors can't overflow it.
    private const int VectorsPerRound = 63;

    // Probabilities are scaled by 2^ChanceBits, so that the smallest is a whole number and a round's sum still fits 32 bits.
    private const int ChanceBits = MostRise + 2;

    /// <returns>The registers left for the scalar loop: none, or all if even the lowest is close to the top level.</returns>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<uint> CountWide(ReadOnlySpan<uint> registers)
    {
        ReadOnlySpan<Vector256<uint>> vectors = MemoryMarshal.Cast<uint, Vector256<uint>>(registers);
        Vector256<uint> least = Vector256<uint>.AllBitsSet;
        foreach (Vector256<uint> lanes in vectors)
        {
            least = Vector256.Min(least, lanes);
        }

        int lowest = int.MaxValue;
        for (int lane = 0; lane < Vector256<uint>.Count; lane++)
        {
            lowest = Math.Min(lowest, Math.Max(0, Register.Largest(least[lane]) - 1) >> 2);
        }

        if (lowest + ChanceBits + LevelsBelow >= _topLevel)
        {
            return registers;
        }

        for (int start = 0; start < vectors.Length; start += VectorsPerRound)
        {
            CountRound(vectors[start..Math.Min(vectors.Length, start + VectorsPerRound)], lowest);
        }

        return [];
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void CountRound(ReadOnlySpan<Vector256<uint>> vectors, int lowest)
    {
        int lowestForgotten = Math.Max(0, lowest - LevelsBelow);
        Vector256<uint> even0 = default, odd0 = default, even1 = default, odd1 = default, even2 = default, odd2 = default;
        Vector256<uint> tracked = default;
        ulong outliers = 0;
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector256<uint> register = vectors[i], largest = register >>> Register.FlagCount, three = Vector256.Create(3u);
            Vector256<uint> below = Vector256.Max(largest, Vector256<uint>.One) - Vector256<uint>.One;
            Vector256<uint> rise = (below & ~three) - Vector256.Create(4 * (uint)lowest);
            if (Vector256.GreaterThanAny(rise.AsInt32(), Vector256.Create(4 * MostRise)))
            {
                outliers |= 1UL << i;
                continue;
            }

            Vector256<uint> forgotten =
                Vector256.Max(below, Vector256.Create((uint)Register.FlagCount)) - Vector256.Create((uint)Register.FlagCount);
            tracked += Avx2.ShiftLeftLogicalVariable(
                Vector256.Create(8u) - (forgotten & three), Vector256.Create((uint)(ChanceBits + lowestForgotten)) - (forgotten >>> 2));

            Vector256<uint> seen = (register & Vector256.Create(Register.FlagMask))
                | (Vector256.Min(largest, Vector256<uint>.One) << Register.FlagCount);
            Vector256<uint> nibbles = Avx2.ShiftLeftLogicalVariable(seen, below & three);
            nibbles -= (nibbles >>> 1) & Vector256.Create(0x55555555u);
            nibbles = (nibbles & Vector256.Create(0x33333333u)) + ((nibbles >>> 2) & Vector256.Create(0x33333333u));
            AddWord(nibbles, rise, ref even0, ref odd0);
            AddWord(nibbles, rise - Vector256.Create(32u), ref even1, ref odd1);
            AddWord(nibbles, rise - Vector256.Create(64u), ref even2, ref odd2);
        }

        _tracked += Vector256.Sum(tracked) * (Chance(lowestForgotten) >> ChanceBits);
        ReadOnlySpan<Vector256<uint>> sums = [even0, odd0, even1, odd1, even2, odd2];
        for (int level = 0; level < 24; level++)
        {
            _present[lowest + level] +=
                (int)Vector256.Sum((sums[(level / 8 * 2) + (level & 1)] >>> (4 * (level & 6))) & Vector256.Create(0xFFu));
        }

        for (; outliers != 0; outliers &= outliers - 1)
        {
            foreach (uint register in MemoryMarshal.Cast<Vector256<uint>, uint>(vectors.Slice((int)ulong.TrailingZeroCount(outliers), 1)))
            {
                Count(register, 1);
            }
        }
    }

    /// <summary>Shifts nibbles up, or down by a negative count, and adds each to a byte of its own. A shift past 31 gives 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWord(Vector256<uint> nibbles, Vector256<uint> shift, ref Vector256<uint> even, ref Vector256<uint> odd)
    {
        Vector256<uint> word = Avx2.ShiftLeftLogicalVariable(nibbles, shift) | Avx2.ShiftRightLogicalVariable(nibbles, -shift);
        even += word & Vector256.Create(0x0F0F0F0Fu);
        odd += (word >>> 4) & Vector256.Create(0x0F0F0F0Fu);
    }
}
