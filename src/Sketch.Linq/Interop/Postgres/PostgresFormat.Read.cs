namespace Sketch.Linq.Interop;

/// <summary>Reads any layout with any number of entries, because a SQL session can change when the server switches layouts.</summary>
internal sealed partial record PostgresFormat
{
    private const string Title = "PostgreSQL hll value";

    public static Hll Load(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes, Title);
        var layout = (Layout)reader.Byte();
        if (layout is <= Layout.Undefined or > Layout.Full)
        {
            throw layout == Layout.Undefined
                ? new InvalidDataException($"The {Title} is undefined, and has no count. Leave out the rows whose hll_cardinality is null.")
                : OtherFormats.Refuse(bytes, $"{Title} of version 1", $"their first byte is {bytes[0]}", "Select hll_send(value).");
        }

        PostgresFormat format = ReadParameters(reader.Byte(), reader.Byte());
        if (layout is Layout.Sparse or Layout.Full)
        {
            // Read twice. The first time only validates, so that a short, malformed input can't make us allocate all the registers.
            bool isFull = layout == Layout.Full;
            format.ReadRegisters(reader, isFull, null);
            return new(format, format.ReadRegisters(reader, isFull, new byte[format.RegisterCount]));
        }

        long[] hashes = new long[layout == Layout.Empty ? 0 : reader.Remaining / sizeof(long)];
        for (int i = 0; i < hashes.Length; i++)
        {
            hashes[i] = BinaryPrimitives.ReadInt64BigEndian(reader.Take(sizeof(long)));
            reader.Require(i == 0 || hashes[i] > hashes[i - 1], "its hashes are not in rising order");
        }

        reader.Require(reader.Remaining == 0, layout == Layout.Empty ? "more bytes follow its end" : "they are truncated within a hash");
        Hll sketch = format.Create();
        Array.ForEach(hashes, hash => sketch.Insert((ulong)hash));
        return sketch;
    }

    public override Hll Read(ReadOnlySpan<byte> bytes) => Load(bytes);

    private static PostgresFormat ReadParameters(int sizes, int cutoff)
    {
        try
        {
            int code = cutoff & ~SparseOn;
            return new(new PostgresHllOptions
            {
                Log2m = sizes % 32,
                RegisterWidth = (sizes / 32) + 1,
                ExplicitThreshold = code == AutomaticThreshold ? -1 : (1 << Math.Min(code, 30)) / 2,
                Sparse = code != cutoff,
            });
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw new InvalidDataException(
                $"The bytes are not a {Title} that can be read: its {error.ParamName} is out of range. The limits are " +
                "a log2m of 4 to 17, a regwidth of 1 to 7, and an expthresh of 8,192.", error);
        }
    }

    private byte[]? ReadRegisters(ByteReader reader, bool isFull, byte[]? registers)
    {
        int bits = isFull ? Width : EntryBits;
        long count = isFull ? RegisterCount : 8L * reader.Remaining / bits;
        (ulong pending, int pendingBits) = (0, 0);
        int last = -1;
        for (int i = 0; i < count; i++)
        {
            for (; pendingBits < bits; pendingBits += 8)
            {
                pending = (pending << 8) | reader.Byte();
            }

            int entry = (int)(pending >> (pendingBits -= bits)) & ((1 << bits) - 1);
            int at = isFull ? i : entry >> Width;
            int value = entry % (1 << Width);

            // Skip zeros, because the padding in the last byte can look like an entry whose value is 0.
            if (value > 0)
            {
                reader.Require(at > last, "its registers are not in rising order");
                reader.Require(value <= TopRank, "a register holds a value that no hash gives");
                registers?[at] = (byte)value;
                last = at;
            }
        }

        reader.Require(reader.Remaining == 0, isFull ? "more bytes follow its end" : "they are truncated within a register");
        return registers;
    }
}
