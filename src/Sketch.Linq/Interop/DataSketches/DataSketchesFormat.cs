namespace Sketch.Linq.Interop;

/// <summary>
/// The bytes of Apache DataSketches' HLL sketch, in serial version 1. As keys are added, a sketch goes through three stages: a list of
/// <see cref="Coupons"/>, a hash set of them, and registers. We always write the compact form.
/// </summary>
internal sealed partial record DataSketchesFormat(int IndexBits)
    : HllFormat(IndexBits, Coupons.TopRank, IndexBits < LeastLgKOfSet ? MostInList : (3 << IndexBits) / 32)
{
    private const int LeastLgK = 4;
    private const int LeastLgKOfSet = 8;
    private const int MostLgK = 21;
    private const int MostInList = 7;
    private const byte Version = 1;
    private const byte Family = 7;

    // HLL_4 stores each register in 4 bits, as its distance from the least register. This value means "see the overflow table".
    private const int Overflow = 15;

    private enum Stage
    {
        List,
        Set,
        Registers,
    }

    [Flags]
    private enum Marks
    {
        Empty = 4,
        Compact = 8,

        // Tells readers to ignore the stored running estimate. We keep none, because it would depend on the order of the keys.
        Merged = 16,
    }

    public override string Name => $"DataSketches HLL at lgK {IndexBits}";

    public static DataSketchesFormat For(int lgK) => lgK is >= LeastLgK and <= MostLgK
        ? new(lgK)
        : throw new ArgumentOutOfRangeException(nameof(lgK), lgK, "lgK is the log2 of the number of registers, and must be from 4 to 21.");

    public override int Rank(ulong hash) => Coupons.Rank(hash);

    public override byte[] Write(Hll sketch)
    {
        var writer = new ByteWriter();
        int count = sketch.HashCount;
        if (sketch.HasRegisters)
        {
            WriteHalfBytes(writer, sketch.Registers);
        }
        else if (count <= MostInList)
        {
            WriteHeader(writer, Stage.List, count == 0 ? Marks.Empty : 0, TableBits(Stage.List, count), count);
        }
        else
        {
            WriteHeader(writer, Stage.Set, 0, TableBits(Stage.Set, count), 0);
            writer.UInt32((uint)count);
        }

        Array.ForEach(sketch.SortedHashes(), coupon => writer.UInt32((uint)coupon));
        return writer.Written.ToArray();
    }

    private static int HeaderWords(Stage stage) => stage switch { Stage.List => 2, Stage.Set => 3, _ => 10 };

    /// <summary>The log2 of the size of the library's table for this number of entries. A table doubles when it is over 3/4 full.</summary>
    private int TableBits(Stage stage, long count)
    {
        int least = stage == Stage.Set ? 5 : IndexBits switch { <= 6 => 2, <= 9 => 3, <= 11 => 4, <= 13 => 5, _ => IndexBits - 8 };
        return stage == Stage.List ? 3 : Math.Max(least, BitOperations.Log2(BitOperations.RoundUpToPowerOf2((ulong)((4 * count) + 2) / 3)));
    }

    private void WriteHeader(ByteWriter writer, Stage stage, Marks marks, int tableBits, int countOrBase) => writer.Bytes(
    [
        (byte)HeaderWords(stage), Version, Family, (byte)IndexBits, (byte)tableBits, (byte)(marks | Marks.Compact), (byte)countOrBase,
        (byte)stage,
    ]);

    // Writes HLL_4, the library's default and smallest form. Readers estimate from the sums and the count of least registers without
    // checking them against the registers, so those fields must be right.
    private void WriteHalfBytes(ByteWriter writer, ReadOnlySpan<byte> registers)
    {
        int least = 0;
        while (!registers.Contains((byte)least))
        {
            least++;
        }

        byte[] halves = new byte[registers.Length / 2];
        List<uint> overflows = [];

        // The format stores Σ 2^-register in two parts, for values below 32 and from 32 up, so that a double loses no bits of either.
        double[] sums = new double[2];
        for (int i = 0; i < registers.Length; i++)
        {
            sums[registers[i] / 32] += 1.0 / (1UL << registers[i]);
            halves[i / 2] |= (byte)(Math.Min(Overflow, registers[i] - least) << (i % 2 * 4));
            if (registers[i] - least >= Overflow)
            {
                overflows.Add(Coupons.Of(registers[i], i));
            }
        }

        WriteHeader(writer, Stage.Registers, Marks.Merged, overflows.Count == 0 ? 0 : TableBits(Stage.Registers, overflows.Count), least);
        Array.ForEach([0, .. sums], writer.Double);
        writer.UInt32((uint)registers.Count((byte)least));
        writer.UInt32((uint)overflows.Count);
        writer.Bytes(halves);
        overflows.ForEach(writer.UInt32);
    }
}
