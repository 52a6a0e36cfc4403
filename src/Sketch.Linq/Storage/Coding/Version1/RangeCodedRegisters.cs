namespace Sketch.Linq.Storage;

/// <summary>
/// Reads ExaLogLog registers in version 1 of the stored format. A register's largest value is decoded bit by bit, with a model for each
/// node of a binary tree. Each flag is then decoded with the model of its level.
/// </summary>
internal static class RangeCodedRegisters
{
    private const int LargestBits = 32 - Register.FlagCount;
    private const int Values = 1 << LargestBits;

    /// <returns>Whether the code ends as an encoder would end it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Read(ref ByteReader reader, Span<uint> registers)
    {
        var tree = new BitModel[Values];
        var levels = new BitModel[Values / Register.ValuesPerLevel];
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
                register |= coder.Decode(ref levels[RegisterModel.LevelOf(largest - below)], ref reader) << (Register.FlagCount - below);
            }
        }

        return coder.IsAtEnd;
    }

    // Values start at 1, so the flags for lower values are never set, and are not stored.
    private static int FlagsOf(int largest) => Math.Min(Register.FlagCount, largest - 1);
}
