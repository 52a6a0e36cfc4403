using Sketch.Linq.Sketches.Distinct;

namespace Sketch.Linq.Storage;

/// <summary>
/// Reads the registers of version 1. A register's largest value goes bit by bit down a tree of models, and each of its flags has
/// the model of its level.
/// </summary>
internal static class RangeCodedRegisters
{
    private const int LargestBits = 32 - Register.FlagCount;
    private const int Values = 1 << LargestBits;

    /// <returns>Whether the code ends as an encoder would end it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Read(ref ByteReader reader, Span<uint> registers)
    {
        (BitModel[] tree, BitModel[] levels) = (new BitModel[Values], new BitModel[Values / Register.ValuesPerLevel]);
        var coder = new RangeDecoder(ref reader);
        foreach (ref uint register in registers)
        {
            uint node = 1;
            while (node < Values)
            {
                node = (2 * node) + coder.Decode(ref tree[node], ref reader);
            }

            int largest = (int)node - Values;
            register = Register.Of(largest);
            for (int below = 1; below <= FlagsOf(largest); below++)
            {
                register |= coder.Decode(ref levels[LevelOf(largest - below)], ref reader) << (Register.FlagCount - below);
            }
        }

        return coder.IsAtEnd;
    }

    // Values start at 1, so the flags for those below are never set, and have no code.
    private static int FlagsOf(int largest) => Math.Min(Register.FlagCount, largest - 1);

    private static int LevelOf(int value) => (value - 1) / Register.ValuesPerLevel;
}
