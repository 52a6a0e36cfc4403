namespace Sketch.Linq.Storage;

/// <summary>
/// The probabilities of each of an ExaLogLog register's four bytes. A register sees each value independently, at a rate that halves from
/// level to level, so the load alone determines them. They are computed in integers, so that every machine stores the same bytes.
/// </summary>
/// <param name="Load">About 12 + 4·log2 of the keys per register.</param>
/// <param name="Highest">The largest value in any register.</param>
internal readonly record struct RegisterModel(int Load, int Highest)
{
    /// <summary>How many values the last byte of a register's flags starts below the first byte.</summary>
    public const int FlagsOffset = 16;

    private const int Rates = 64;
    private const int Layouts = 12;

    // The chance that a value is absent, exp(-2^(rate/4 - 12)), in units of 2^-32.
    private static readonly ulong[] Absent = AbsentChances();

    // Built on first use. Threads that race build equal tables.
    private static readonly RansTable?[] FlagTables = new RansTable[Rates * Layouts];

    /// <summary>The table of a register's largest value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RansTable OfLargest()
    {
        Span<ulong> chances = stackalloc ulong[Highest + 1];
        chances[0] = RansTable.Certain;
        for (int value = Highest; value > 0; value--)
        {
            ulong absent = (chances[0] * Absent[RateOf(value)]) >> 32;
            chances[value] = chances[0] - absent;
            chances[0] = absent;
        }

        return new(chances, spacing: 1);
    }

    /// <summary>The tables for the bytes of flags. The table for the eight values below v is at v + <see cref="FlagsOffset"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RansTable[] OfFlags()
    {
        var tables = new RansTable[Highest + FlagsOffset + 1];
        for (int i = 0; i < tables.Length; i++)
        {
            // From value 8 up a byte has all eight flags, so its table depends only on its rate and its position within a level.
            int first = Math.Max(0, i - FlagsOffset - 1);
            int rate = first == 0 ? 0 : RateOf(first);
            int layout = first < 8 ? first : 8 + (first % Register.ValuesPerLevel);
            tables[i] = FlagTables[(rate * Layouts) + layout] ??= FlagTable(rate, layout);
        }

        return tables;
    }

    public static int LevelOf(int value) => (value - 1) / Register.ValuesPerLevel;

    // Each flag splits the chance of every pattern of those before it. Values start at 1, so a byte may have fewer than eight.
    private static RansTable FlagTable(int firstRate, int first)
    {
        int flags = Math.Min(8, first);
        Span<ulong> chances = stackalloc ulong[1 << flags];
        chances[0] = RansTable.Certain;
        for (int flag = 0; flag < flags; flag++)
        {
            ulong absent = Absent[Math.Min(Rates - 1, firstRate + (4 * (LevelOf(first) - LevelOf(first - flag))))];
            for (int pattern = (1 << flag) - 1; pattern >= 0; pattern--)
            {
                ulong without = (chances[pattern] * absent) >> 32;
                chances[(2 * pattern) + 1] = chances[pattern] - without;
                chances[2 * pattern] = without;
            }
        }

        return new(chances, spacing: 1 << (8 - flags));
    }

    // The first four rates are 2^(20 + i/4) units. Twice the rate has the square of the chance.
    private static ulong[] AbsentChances()
    {
        ReadOnlySpan<uint> least = [1_048_576, 1_246_974, 1_482_910, 1_763_488];
        ulong[] absent = new ulong[Rates];
        for (int rate = 0; rate < Rates; rate++)
        {
            absent[rate] = rate < 4 ? RansTable.Certain - least[rate] : (absent[rate - 4] * absent[rate - 4]) >> 32;
        }

        return absent;
    }

    private int RateOf(int value) => Math.Clamp(Load + 24 - (4 * LevelOf(value)), 0, Rates - 1);
}
