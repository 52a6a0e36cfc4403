namespace Sketch.Linq.Interop;

/// <summary>Reads every stage (list, set, registers) and register width (HLL_4, HLL_6, HLL_8), compact or updatable.</summary>
internal sealed partial record DataSketchesFormat
{
    private const string Title = "DataSketches HLL sketch";

    public static Hll Load(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length >= 3 && bytes is not [_, Version, Family, ..])
        {
            throw OtherFormats.Refuse(
                bytes, $"{Title} (family 7) of version 1", $"their family is {bytes[2]}, and their version {bytes[1]}",
                "Of DataSketches' other families, only compact Theta sketches load, and CPC sketches don't.");
        }

        var reader = new ByteReader(bytes, Title);
        ReadOnlySpan<byte> header = reader.Take(8);
        int lgK = header[3];
        var marks = (Marks)header[5];
        var stage = (Stage)(header[7] & 3);
        int width = header[7] >> 2;
        reader.Require(lgK is >= LeastLgK and <= MostLgK, "its lgK is not from 4 to 21");
        reader.Require(stage <= Stage.Registers && width <= 2, "its stage or the width of its registers is unknown");
        reader.Require(header[0] == HeaderWords(stage), "the length of its header doesn't fit its stage");
        reader.Require(stage != Stage.Set || lgK >= LeastLgKOfSet, "it is a set, which needs an lgK of 8 or more");

        var format = new DataSketchesFormat(lgK);
        byte[]? registers = stage == Stage.Registers ? format.ReadRegisters(ref reader, header, bits: 4 + (2 * width)) : null;
        uint[] coupons = registers is null ? format.ReadTable(ref reader, header, stage == Stage.List ? header[6] : reader.UInt32()) : [];
        reader.Require(!reader.Rest.ContainsAnyExcept((byte)0), "more bytes follow its end");
        reader.Require(coupons.Length <= format.MostHashes, "it has more coupons than its lgK allows");

        // The C++ library can start a sketch in the register stage. If all its registers are 0, load it without them. Otherwise a union
        // with this empty sketch would lower the other sketch's lgK.
        registers = registers.AsSpan().ContainsAnyExcept((byte)0) ? registers : null;
        reader.Require(!marks.HasFlag(Marks.Empty) || (registers is null && coupons.Length == 0), "it is marked as empty, but has keys");
        var sketch = new Hll(format, registers);
        Array.ForEach(coupons, coupon => sketch.Insert(coupon));
        return sketch;
    }

    public override Hll Read(ReadOnlySpan<byte> bytes) => Load(bytes);

    /// <summary>Reads the coupons of a list or a set, or the entries of an overflow table.</summary>
    private uint[] ReadTable(ref ByteReader reader, scoped ReadOnlySpan<byte> header, long count)
    {
        // Old versions of the library wrote 0 for the table's size, so it is then worked out from the count.
        int tableBits = header[4] == 0 ? TableBits((Stage)(header[7] & 3), count) : Math.Min((int)header[4], 32);
        long cells = ((Marks)header[5]).HasFlag(Marks.Compact) ? count : 1L << tableBits;
        reader.RequireBytes(sizeof(uint) * Math.Max(cells, count));
        uint[] entries = new uint[count];
        int found = 0;
        for (; cells > 0; cells--)
        {
            if (reader.UInt32() is uint entry and not 0)
            {
                reader.Require(found < count, "it has more entries than it claims");
                entries[found++] = entry;
            }
        }

        reader.Require(found == count, "it has fewer entries than it claims");
        Array.Sort(entries);
        for (int i = 0; i < entries.Length; i++)
        {
            reader.Require(Coupons.Rank(entries[i]) > 0 && (i == 0 || entries[i] > entries[i - 1]), "an entry is repeated, or has no rank");
        }

        return entries;
    }

    private byte[] ReadRegisters(ref ByteReader reader, scoped ReadOnlySpan<byte> header, int bits)
    {
        reader.Require(reader.Double() is >= 0 and < double.PositiveInfinity, "its running estimate is not a count");

        // Skip the two sums and the count of least registers. They may be stale, and we estimate from the registers alone.
        _ = reader.Take((2 * sizeof(double)) + sizeof(uint));
        uint overflows = reader.UInt32();
        reader.Require(bits == 4 || overflows == 0, "it has overflow entries, which only HLL_4 needs");
        reader.RequireBytes(RegisterCount / 8 * bits);
        byte[] registers = new byte[RegisterCount];
        if (bits == 4)
        {
            ReadOnlySpan<byte> halves = reader.Take(RegisterCount / 2);
            Unpack(in reader, halves, least: header[6], overflows == 0 ? [] : ReadTable(ref reader, header, overflows), registers);
        }
        else if (bits == 6)
        {
            SixBits.Read(ref reader, registers);
            _ = reader.Byte();
        }
        else
        {
            reader.Take(RegisterCount).CopyTo(registers);
        }

        reader.Require(!registers.AsSpan().ContainsAnyExceptInRange((byte)0, (byte)TopRank), "a register holds a value that no hash gives");
        return registers;
    }

    // Expands HLL_4. A register is the least value plus its half-byte, unless that half-byte points to the overflow table.
    private static void Unpack(in ByteReader reader, ReadOnlySpan<byte> halves, int least, uint[] overflows, byte[] registers)
    {
        const string Unpaired = "its overflow entries don't match its registers";
        foreach (uint entry in overflows)
        {
            int at = Coupons.Address(entry);
            reader.Require(at < registers.Length && registers[at] == 0 && Coupons.Rank(entry) >= least + Overflow, Unpaired);
            registers[at] = (byte)Coupons.Rank(entry);
        }

        for (int i = 0; i < registers.Length; i++)
        {
            int half = (halves[i / 2] >> (i % 2 * 4)) & Overflow;
            reader.Require((half == Overflow) == (registers[i] > 0), Unpaired);
            registers[i] = (byte)Math.Clamp(least + half, registers[i], byte.MaxValue);
        }
    }
}
