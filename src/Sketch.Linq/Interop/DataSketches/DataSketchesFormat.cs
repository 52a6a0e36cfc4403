using Sketch.Linq.Storage;

namespace Sketch.Linq.Interop;

/// <summary>DataSketches' HLL, in serial version 1: a list of coupons, then a set of them, then registers. It is written compact.</summary>
internal sealed partial record DataSketchesFormat : HllFormat
{
    private const int LeastLgK = 4;
    private const int LeastLgKOfSet = 8;
    private const int MostLgK = 21;
    private const int MostInList = 7;
    private const byte Version = 1;
    private const byte Family = 7;

    // The half-byte of a register whose value is in the overflow table.
    private const int Overflow = 15;

    private DataSketchesFormat(int lgK)
        : base(lgK, Coupons.TopRank, lgK < LeastLgKOfSet ? MostInList : (3 << lgK) / 32)
    {
    }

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

        // There is no running estimate, which would depend on the order of the keys.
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

    /// <summary>The log2 of the cells that the library gives so many entries. A table doubles when it is over 3/4 full.</summary>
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

    // HLL_4, the library's default and smallest. The libraries estimate from the summary fields, and don't check them.
    private void WriteHalfBytes(ByteWriter writer, ReadOnlySpan<byte> registers)
    {
        int least = 0;
        while (!registers.Contains((byte)least))
        {
            least++;
        }

        (byte[] halves, double[] sums, List<uint> overflows) = (new byte[registers.Length / 2], new double[2], []);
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
