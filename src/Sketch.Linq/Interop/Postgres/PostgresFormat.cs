namespace Sketch.Linq.Interop;

/// <summary>A value of PostgreSQL's hll extension, in storage version 1. It is big-endian, down to its bit fields.</summary>
/// <param name="Options">The parameters, with no seed.</param>
internal sealed partial record PostgresFormat(PostgresHllOptions Options) : HllFormat(
    Options.Log2m,
    Math.Min((1 << Options.RegisterWidth) - 1, 64 - Options.Log2m),
    Options.ExplicitThreshold < 0 ? (Options.RegisterWidth << Options.Log2m) / 64 : Options.ExplicitThreshold)
{
    private const int SparseOn = 64;
    private const int AutomaticThreshold = 63;

    // The values of the first byte, whose high four bits are the storage version, 1.
    private enum Layout
    {
        Undefined = 0x10,
        Empty,
        Explicit,
        Sparse,
        Full,
    }

    public override string Name =>
        FormattableString.Invariant($"PostgreSQL hll({IndexBits}, {Width}, {Options.ExplicitThreshold}, {(Options.Sparse ? 1 : 0)})");

    private int Width => Options.RegisterWidth;

    private int EntryBits => IndexBits + Width;

    public static PostgresFormat For(PostgresHllOptions? options) => new(options is null ? new() : options with { Seed = 0 });

    public override int Rank(ulong hash) =>
        hash >> IndexBits == 0 ? 0 : Math.Min(TopRank, 1 + BitOperations.TrailingZeroCount(hash >> IndexBits));

    public override byte[] Write(Hll sketch)
    {
        ReadOnlySpan<byte> registers = sketch.Registers;
        int sparseBits = (registers.Length - registers.Count((byte)0)) * EntryBits;

        // If the padding in the last byte is as long as a sparse entry, the server reads it as "register 0 is 0". That would wipe register
        // 0 if it is in use, so we then write the full layout.
        Layout layout = !sketch.HasRegisters ? (sketch.HashCount == 0 ? Layout.Empty : Layout.Explicit)
            : Options.Sparse && sparseBits < RegisterCount * Width && ((-sparseBits & 7) < EntryBits || registers[0] == 0) ? Layout.Sparse
            : Layout.Full;
        int threshold = Options.ExplicitThreshold < 0 ? AutomaticThreshold : 32 - BitOperations.LeadingZeroCount((uint)MostHashes);
        var writer = new ByteWriter();
        writer.Bytes([(byte)layout, (byte)(((Width - 1) << 5) | IndexBits), (byte)((Options.Sparse ? SparseOn : 0) | threshold)]);
        Array.ForEach(sketch.SortedHashes(), hash => BinaryPrimitives.WriteInt64BigEndian(writer.Append(sizeof(long)), hash));

        // A sparse entry is a register's index and then its value. The full layout has every register's value, and no indexes.
        int bits = layout == Layout.Full ? Width : EntryBits;
        (ulong pending, int pendingBits) = (0, 0);
        for (int i = 0; i < registers.Length; i++)
        {
            if (layout == Layout.Full || registers[i] > 0)
            {
                pending = (pending << bits) | (uint)(((i << Width) | registers[i]) % (1 << bits));
                for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8)
                {
                    writer.Byte((byte)(pending >> (pendingBits - 8)));
                }
            }
        }

        writer.Bytes(pendingBits > 0 ? [(byte)(pending << (8 - pendingBits))] : []);
        return writer.Written.ToArray();
    }
}
