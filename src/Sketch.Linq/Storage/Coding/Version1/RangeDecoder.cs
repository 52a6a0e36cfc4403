namespace Sketch.Linq.Storage;

/// <summary>Reads a binary range code (Martin, 1979), which is the low end of the last range as one big-endian number.</summary>
internal struct RangeDecoder
{
    // How far the coded number lies above the low end of the range.
    private uint _offset;
    private uint _range = uint.MaxValue;

    public RangeDecoder(ref ByteReader reader)
    {
        _offset = BinaryPrimitives.ReadUInt32BigEndian(reader.Take(sizeof(uint)));
        reader.Require(_offset < _range, "its coded registers start out of range");
    }

    /// <summary>Whether an encoder that finished here would have written just these bytes.</summary>
    public readonly bool IsAtEnd => _offset == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Decode(ref BitModel model, ref ByteReader reader)
    {
        uint split = model.Split(_range);
        uint bit = _offset >= split ? 1u : 0;
        uint ifOne = 0 - bit;
        _offset -= split & ifOne;
        _range = split + ((_range - split - split) & ifOne);
        model.Learn(bit);
        for (; _range < BitModel.LeastRange; _range <<= 8)
        {
            _offset = (_offset << 8) | reader.Byte();
        }

        return bit;
    }
}
