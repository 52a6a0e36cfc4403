namespace Sketch.Linq.Storage;

/// <summary>Writes the fields that <see cref="ByteReader"/> reads.</summary>
internal class ByteWriter
{
    private byte[] _bytes = new byte[64];

    public int Length { get; private set; }

    public Span<byte> Written => _bytes.AsSpan(0, Length);

    public void Reserve(int count)
    {
        if (count > _bytes.Length - Length)
        {
            Array.Resize(ref _bytes, Math.Max(Length + count, 2 * _bytes.Length));
        }
    }

    /// <summary>Appends zeros, for the caller to fill.</summary>
    public Span<byte> Append(int count)
    {
        Reserve(count);
        Length += count;
        return _bytes.AsSpan(Length - count, count);
    }

    public void Bytes(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Append(bytes.Length));

    /// <summary>Writes the length of the bytes, and then the bytes.</summary>
    public void Sized(ReadOnlySpan<byte> bytes)
    {
        Number(bytes.Length);
        Bytes(bytes);
    }

    /// <summary>Inserts a length prefix before everything that was written since <paramref name="start"/>.</summary>
    public void EndBlock(int start)
    {
        int end = Length;
        Number(end - start);
        Span<byte> length = stackalloc byte[Length - end];
        Written[end..].CopyTo(length);
        Written[start..end].CopyTo(Written[(start + length.Length)..]);
        length.CopyTo(Written[start..]);
    }

    public void Byte(int value) => Append(1)[0] = (byte)value;

    public void UInt16(ushort value) => BinaryPrimitives.WriteUInt16LittleEndian(Append(sizeof(ushort)), value);

    public void UInt32(uint value) => BinaryPrimitives.WriteUInt32LittleEndian(Append(sizeof(uint)), value);

    public void UInt64(ulong value) => BinaryPrimitives.WriteUInt64LittleEndian(Append(sizeof(ulong)), value);

    public void Double(double value) => UInt64(BitConverter.DoubleToUInt64Bits(value));

    /// <summary>Writes a varint: seven bits to a byte from the lowest up, with the top bit set on all bytes but the last.</summary>
    public void Number(long value)
    {
        for (; (ulong)value >= 0x80; value >>>= 7)
        {
            Byte((int)value | 0x80);
        }

        Byte((int)value);
    }

    /// <summary>Writes 0, -1, 1, -2 and so on as the numbers 0, 1, 2, 3.</summary>
    public void Signed(long value) => Number((value << 1) ^ (value >> 63));
}
