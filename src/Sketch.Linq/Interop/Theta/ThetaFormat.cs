namespace Sketch.Linq.Interop;

/// <summary>
/// The compact Theta sketch of Apache DataSketches. It reads serial versions 1 to 4, and writes 3, which every reader knows.
/// </summary>
internal static class ThetaFormat
{
    private const byte CompactFamily = 3;

    [Flags]
    private enum Marks : byte
    {
        BigEndian = 1,
        ReadOnly = 2,
        Empty = 4,
        Compact = 8,
        Ordered = 16,
        SingleItem = 32,
    }

    public static byte[] Write(ThetaSample sample, ulong seed)
    {
        ushort seedHash = SeedHash(seed);
        if (seedHash == 0)
        {
            throw new NotSupportedException(
                "Apache DataSketches refuses a seed whose 16-bit hash is 0, as this one's is. Use another Seed.");
        }

        int preambleLongs = !sample.IsExact ? 3 : sample.Count > 1 ? 2 : 1;
        Marks size = sample.IsEmpty ? Marks.Empty : preambleLongs == 1 ? Marks.SingleItem : 0;
        var writer = new ByteWriter();
        writer.Bytes([(byte)preambleLongs, 3, CompactFamily, 0, 0, (byte)(Marks.ReadOnly | Marks.Compact | Marks.Ordered | size)]);
        writer.UInt16(seedHash);
        if (preambleLongs > 1)
        {
            writer.UInt64((ulong)sample.Count);
        }

        if (preambleLongs > 2)
        {
            writer.UInt64(sample.Theta);
        }

        HashList.Write(writer, sample.Entries);
        return writer.Written.ToArray();
    }

    public static ThetaSample Read(ReadOnlySpan<byte> bytes, ulong seed)
    {
        var reader = new ByteReader(bytes, "compact Theta sketch");
        int preambleLongs = reader.Byte() & 0x3F;
        int version = reader.Byte();
        int family = reader.Byte();
        int entryBits = reader.Byte();
        int countBytes = reader.Byte();
        var marks = (Marks)reader.Byte();
        ushort seedHash = reader.UInt16();
        if (family != CompactFamily || version is < 1 or > 4)
        {
            throw OtherFormats.Refuse(
                family == CompactFamily ? [] : bytes, "compact Theta sketch (family 3) of version 1 to 4",
                $"their family is {family}, and their version {version}",
                "Call compact() on an update sketch before storing it. CPC and Tuple sketches can't be read.");
        }

        reader.Require(preambleLongs >= (version == 1 ? 3 : 1) && preambleLongs <= (version == 4 ? 2 : 3),
            "its preamble has no known length");
        reader.Require(!marks.HasFlag(Marks.BigEndian), "it is marked as big-endian");
        (ulong theta, ulong[] entries) = version == 4
            ? ReadPacked(ref reader, preambleLongs, entryBits, countBytes)
            : ReadPlain(ref reader, preambleLongs, hasSingleItem: version == 3 && !marks.HasFlag(Marks.Empty));
        reader.RequireEnd();
        reader.Require(theta is > 0 and <= ThetaSample.Everything, "its theta is out of range");

        // Before version 3, only the count and theta say that a sketch is empty.
        if ((version >= 3 && marks.HasFlag(Marks.Empty)) || (entries.Length == 0 && theta == ThetaSample.Everything))
        {
            reader.Require(entries.Length == 0, "it is marked as empty, but has entries");
            return SetPlan.Unsized.Create();
        }

        if (version > 1 && seedHash != SeedHash(seed))
        {
            throw OtherSeed(seedHash, seed);
        }

        reader.Require(Array.TrueForAll(entries, entry => entry > 0 && entry < theta), "an entry is not between 0 and theta");
        Array.Sort(entries);
        for (int i = 1; i < entries.Length; i++)
        {
            reader.Require(entries[i] > entries[i - 1], "an entry is repeated");
        }

        return new(SetPlan.Unsized, theta, entries);
    }

    private static InvalidDataException OtherSeed(ushort seedHash, ulong seed) => new(
        $"The Theta sketch has the seed hash {seedHash:x4}, but is being loaded with a seed whose hash is {SeedHash(seed):x4}. " + (
            seedHash == SeedHash(Murmur3.DataSketchesSeed) ? "It was built with the default seed. Leave Seed unset."
            : seedHash == SeedHash(0)
                ? "It was built with the seed 0, which can't be used, as a Seed of 0 stands for the default, 9001. "
                    + "Build it again with any other."
            : "Load it with the Seed that built it."));

    private static ushort SeedHash(ulong seed) => (ushort)Murmur3.Hash(seed, 0);

    private static (ulong Theta, ulong[] Entries) ReadPlain(ref ByteReader reader, int preambleLongs, bool hasSingleItem)
    {
        // The count is the low half of this word. We ignore the high half, a sampling rate, because theta already reflects it.
        uint count = preambleLongs > 1 ? (uint)reader.UInt64() : hasSingleItem ? 1u : 0;
        ulong theta = preambleLongs > 2 ? reader.UInt64() : ThetaSample.Everything;
        ulong[] entries = NewEntries(reader, count, bitsEach: 64);
        foreach (ref ulong entry in entries.AsSpan())
        {
            entry = reader.UInt64();
        }

        return (theta, entries);
    }

    // Version 4 stores the differences between the sorted entries, each in the same number of bits, most significant bit first.
    private static (ulong Theta, ulong[] Entries) ReadPacked(ref ByteReader reader, int preambleLongs, int entryBits, int countBytes)
    {
        reader.Require(entryBits is >= 1 and <= 63 && countBytes is >= 1 and <= 4, "the widths of its fields are out of range");
        ulong theta = preambleLongs > 1 ? reader.UInt64() : ThetaSample.Everything;
        ulong[] entries = NewEntries(reader, (uint)TailWord.Of(reader.Take(countBytes)), entryBits);
        (UInt128 pending, int pendingBits) = (0, 0);
        ulong sum = 0;
        foreach (ref ulong entry in entries.AsSpan())
        {
            for (; pendingBits < entryBits; pendingBits += 8)
            {
                pending = (pending << 8) | reader.Byte();
            }

            // Overflow needs no check: a difference has at most 63 bits, so an earlier sum would be past theta, which Read refuses.
            pendingBits -= entryBits;
            entry = sum += (ulong)(pending >> pendingBits) & ((1UL << entryBits) - 1);
        }

        return (theta, entries);
    }

    private static ulong[] NewEntries(in ByteReader reader, uint count, int bitsEach)
    {
        reader.RequireBytes((((long)count * bitsEach) + 7) / 8);
        return count <= SetPlan.MaxCapacity
            ? new ulong[count]
            : throw new InvalidDataException(
                $"The Theta sketch has {count} entries, and a SetSketch holds {SetPlan.MaxCapacity}. Store it with fewer nominal entries.");
    }
}
