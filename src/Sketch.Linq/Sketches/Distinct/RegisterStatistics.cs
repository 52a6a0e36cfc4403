using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Sketches.Distinct;

/// <summary>
/// The sums over the registers from which the maximum-likelihood estimate is solved. They are integers, so they depend only on the
/// registers and not on the order of the updates. The estimate is cached until a register changes.
/// </summary>
internal sealed partial class RegisterStatistics(int precision)
{
    // A register's 25 values span at most seven levels, so the counts start six places before level 0.
    private const int LevelsBelow = 6;

    // A first guess for Likelihood.Solve: in a full sketch, the left side of its equation is about 4/ln 2 per register.
    private const double SteadyTermPerRegister = 5.6;

    private readonly int _topLevel = ExaLogLog.TopLevel(precision);
    private readonly int[] _present = new int[64 + Vector256<int>.Count];

    // The total probability of the values that the registers keep track of, in units of 2^(precision - 64). It overflows to 0 when every
    // register tracks every value, which is harmless: subtracting the values that are present wraps it back.
    private ulong _tracked;
    private double _estimate = double.NaN;

    public double Estimate => double.IsNaN(_estimate) ? _estimate = Solve() : _estimate;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Recount(ReadOnlySpan<uint> registers)
    {
        Array.Clear(_present);
        _tracked = 0;
        _estimate = double.NaN;
        foreach (uint register in Avx2.IsSupported ? CountWide(registers) : registers)
        {
            Count(register, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(uint before, uint after)
    {
        Count(before, -1);
        Count(after, 1);
        _estimate = double.NaN;
    }

    /// <summary>The probability of one value at a level, in the units of <see cref="_tracked"/>.</summary>
    private ulong Chance(int level) => 1UL << Math.Max(0, _topLevel - level - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(uint register, int sign)
    {
        // Values from u - 24 upwards are tracked: the rest of that value's level, and the levels above, which
        // together weigh as much as the whole of it.
        int largest = Register.Largest(register);
        int forgotten = Math.Max(0, largest - Register.FlagCount - 1);
        _tracked += (ulong)sign * Chance(forgotten >> 2) * (ulong)((2 * Register.ValuesPerLevel) - (forgotten & 3));
        if (largest == 0)
        {
            return;
        }

        // Line the flags up so that each nibble is a level, count the bits of each nibble, and give each its own lane.
        uint nibbles = Register.Seen(register) << ((largest - 1) & 3);
        nibbles -= (nibbles >> 1) & 0x55555555;
        nibbles = (nibbles & 0x33333333) + ((nibbles >> 2) & 0x33333333);
        Vector256<int> counts = SpreadNibbles(nibbles).AsInt32();

        Span<int> levels = _present.AsSpan((largest - 1) >> 2, Vector256<int>.Count);
        (Vector256.Create<int>(levels) + (sign > 0 ? counts : -counts)).CopyTo(levels);
    }

    /// <summary>Gives each four bits of a word a lane, the lowest first. Multiplying stands in for a shift that differs by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> SpreadNibbles(uint word) =>
        (Vector256.Create(word) * Vector256.Create(1u << 28, 1 << 24, 1 << 20, 1 << 16, 1 << 12, 1 << 8, 1 << 4, 1)) >>> 28;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve()
    {
        ReadOnlySpan<int> present = _present.AsSpan(LevelsBelow, _topLevel + 1);
        ulong absent = _tracked;
        for (int level = present.LastIndexOfAnyExcept(0); level >= 0; level--)
        {
            absent -= (ulong)present[level] * Chance(level);
        }

        double registers = 1 << precision;
        double perRegister = Likelihood.Solve(
            absent * (registers / 18446744073709551616.0), present, firstChance: 1.0 / 8, SteadyTermPerRegister * registers);

        // Saturated registers point to infinity, but there are only 2^64 hashes.
        return Math.Min(registers * perRegister, ulong.MaxValue);
    }
}
