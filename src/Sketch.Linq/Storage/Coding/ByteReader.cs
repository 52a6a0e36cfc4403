namespace Sketch.Linq.Storage;

/// <summary>Reads little-endian fields from bytes that can't be trusted.</summary>
/// <remarks><paramref name="format"/> says what the bytes should be, for error messages.</remarks>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes, string format)
{
    private ReadOnlySpan<byte> _rest = bytes;

    /// <summary>The version that <see cref="Envelope"/> found in the header. It is 0 if the reader was not opened that way.</summary>
    public byte Version { get; set; }

    public readonly int Remaining => _rest.Length;

    /// <summary>The bytes that are still to be taken.</summary>
    public readonly ReadOnlySpan<byte> Rest => _rest;

    public readonly InvalidDataException Damaged(string cause) =>
        new($"The bytes are not a valid {format}: {cause}. Load an intact copy, or build the sketch again.");

    public readonly void Require(bool condition, string causeIfNot)
    {
        if (!condition)
        {
            throw Damaged(causeIfNot);
        }
    }

    /// <summary>Throws unless this many bytes remain. Call it before allocating for a length that was read from the bytes.</summary>
    public readonly void RequireBytes(long count) => Require(count <= _rest.Length, "they are truncated, or claim more than they hold");

    public readonly void RequireEnd() => Require(_rest.IsEmpty, "more bytes follow its end");

    public ReadOnlySpan<byte> Take(long count)
    {
        RequireBytes(count);
        ReadOnlySpan<byte> taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }

    /// <summary>Reads a length and then that many bytes. <paramref name="name"/> is what an error message calls the length.</summary>
    public ReadOnlySpan<byte> Sized(string name = "length") => Take(Number(name, 0, int.MaxValue));

    public byte Byte() => Take(1)[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(sizeof(ushort)));

    public uint UInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint)));

    public ulong UInt64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(sizeof(ulong)));

    public double Double() => BitConverter.UInt64BitsToDouble(UInt64());

    /// <summary>Reads a varint that must lie in a range.</summary>
    public long Number(string name, long least = 0, long most = long.MaxValue)
    {
        ulong value = Varint();
        return value >= (ulong)least && value <= (ulong)most
            ? (long)value
            : throw Damaged($"its {name} is {value}, and must be from {least} to {most}");
    }

    public long Signed()
    {
        ulong zigzag = Varint();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong Varint()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = Byte();
            Require((shift == 0 || next != 0) && (shift < 63 || next == 1), "a number is too long");
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }
}
