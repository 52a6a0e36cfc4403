namespace Sketch.Linq.Storage;

/// <summary>Stores ExaLogLog registers: the two bytes of their <see cref="RegisterModel"/>, their rANS code, and any padding.</summary>
internal static class RegisterCoder
{
    // The output is padded to at least one byte per 16 registers, so that a few forged bytes can't demand a large allocation. Well-hashed
    // keys already need nearly four times that much when a sketch turns dense.
    private const int MostRegistersPerByte = 16;

    public static void Write(ByteWriter writer, ReadOnlySpan<uint> registers)
    {
        int leastEnd = writer.Length + (registers.Length / MostRegistersPerByte);
        RegisterModel model = ModelOf(registers);

        // A full register codes to about 18 bits.
        writer.Reserve(registers.Length / 8 * 19);
        writer.Byte(model.Load);
        writer.Byte(model.Highest);
        Rans.Encode(writer, registers, model.OfLargest(), model.OfFlags());
        writer.Append(Math.Max(0, leastEnd - writer.Length));
    }

    public static uint[] Read(ref ByteReader reader, int precision)
    {
        int leastBytes = (1 << precision) / MostRegistersPerByte;
        reader.RequireBytes(leastBytes);
        int mostLeft = reader.Remaining - leastBytes;
        uint[] registers = new uint[1 << precision];
        RegisterModel? stored = reader.Version == 1 ? null : new(reader.Byte(), reader.Byte());
        bool endsWell = stored is { } tables
            ? Rans.Decode(ref reader, registers, tables.OfLargest(), tables.OfFlags())
            : RangeCodedRegisters.Read(ref reader, registers);
        ReadOnlySpan<byte> padding = reader.Take(Math.Max(0, reader.Remaining - mostLeft));
        reader.Require(endsWell && !padding.ContainsAnyExcept((byte)0), "its coded registers don't end as they should");

        RegisterModel model = ModelOf(registers);
        reader.Require(model.Highest > 0, "it is dense, but all its registers are empty");
        reader.Require(
            model.Highest <= (ExaLogLog.TopLevel(precision) + 1) * Register.ValuesPerLevel, "a register holds a value that no hash gives");
        reader.Require(stored is null || stored == model, "its registers are coded with the tables of another load");
        return registers;
    }

    // Estimates the load from the mean of the registers' largest values. Once few registers are empty, the load is that mean plus 8. Until
    // then, it is close to 11/4 of the mean.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static RegisterModel ModelOf(ReadOnlySpan<uint> registers)
    {
        // Even the smallest sketch fills the widest vector, and even the largest can't overflow the sums of the narrowest vector.
        Vector<uint> sums = default;
        Vector<uint> maxima = default;
        foreach (Vector<uint> lanes in MemoryMarshal.Cast<uint, Vector<uint>>(registers))
        {
            sums += lanes >>> Register.FlagCount;
            maxima = Vector.Max(maxima, lanes);
        }

        long sum = 0;
        uint highest = 0;
        for (int lane = 0; lane < Vector<uint>.Count; lane++)
        {
            sum += sums[lane];
            highest = Math.Max(highest, maxima[lane]);
        }

        return new((int)(Math.Min(11 * sum / 4, sum + (8L * registers.Length)) / registers.Length), Register.Largest(highest));
    }
}
