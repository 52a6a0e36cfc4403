namespace Sketch.Linq;

/// <summary>Receives the parts of a key from a <see cref="KeyEncoder{T}"/>.</summary>
/// <remarks>
/// The boundaries between parts count, so "ab" then "c" differs from "a" then "bc". A key of one part hashes like that part alone, and a
/// key of no parts like the empty string. So if the number or the types of the parts vary, write the count or the case first.
/// </remarks>
public ref struct KeyWriter
{
    private const int MaxDepth = 500;
    private const int WordFrame = 1 + sizeof(ulong);
    private const int BytesHeader = 1 + sizeof(int);

    private Span<byte> _buffer;
    private byte[]? _rented;
    private int _length;
    private int _parts;
    private int _depth;

    internal KeyWriter(Span<byte> buffer) => _buffer = buffer;

    /// <summary>Writes a part of any supported key type.</summary>
    /// <typeparam name="TPart">The part's type.</typeparam>
    /// <param name="value">The part, which may be null.</param>
    /// <exception cref="NotSupportedException">
    /// <typeparamref name="TPart"/> is not a supported key type, or the value is nested too deep.
    /// </exception>
    public void Write<TPart>(TPart value)
    {
        // A record that holds itself must throw, not end the process with a stack overflow.
        if (++_depth > MaxDepth)
        {
            throw new NotSupportedException(
                $"A key's members may nest at most {MaxDepth} deep, and this one may be circular. Select an id as the key.");
        }

        DefaultEncoder<TPart>.Get().Encode(value, ref this);
        _depth--;
    }

    /// <summary>Writes bytes.</summary>
    /// <param name="value">The bytes, which are copied.</param>
    public void Write(scoped ReadOnlySpan<byte> value)
    {
        value.CopyTo(Reserve((long)BytesHeader + value.Length)[BytesHeader..]);
        CommitBytes(value.Length);
    }

    /// <summary>Writes text, as its UTF-8 bytes.</summary>
    /// <param name="value">The text, which is copied.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(scoped ReadOnlySpan<char> value)
    {
        if (AsciiText.TryNarrow(value, Reserve(BytesHeader + value.Length)[BytesHeader..]))
        {
            CommitBytes(value.Length);
        }
        else
        {
            WriteUnicode(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void WriteWord(KeyForm form, ulong word)
    {
        Span<byte> frame = Reserve(WordFrame);
        frame[0] = (byte)form;
        BinaryPrimitives.WriteUInt64LittleEndian(frame[1..], word);
        Commit(WordFrame);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void WriteTag(KeyForm form)
    {
        Reserve(1)[0] = (byte)form;
        Commit(1);
    }

    /// <summary>Hashes what was written. A single part is hashed without its tag and length, so that it matches a plain key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal readonly ulong Finish<THash>(in THash hash)
        where THash : struct, IKeyHash
    {
        ReadOnlySpan<byte> written = _buffer[.._length];
        KeyForm form = _parts == 1 ? (KeyForm)written[0] : KeyForm.Members;
        int header = form switch { KeyForm.Members => 0, KeyForm.Bytes => BytesHeader, _ => 1 };
        return hash.Of(form, written[header..]);
    }

    /// <summary>Gives back the pooled buffer of a long key. The writer must not be used afterwards.</summary>
    internal readonly void Release()
    {
        if (_rented is not null)
        {
            ArrayPool<byte>.Shared.Return(_rented);
        }
    }

    private void WriteUnicode(scoped ReadOnlySpan<char> text) =>
        CommitBytes(UnicodeText.Encode(text, Reserve(BytesHeader + UnicodeText.MaxBytes(text))[BytesHeader..]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CommitBytes(int count)
    {
        Span<byte> header = _buffer.Slice(_length, BytesHeader);
        header[0] = (byte)KeyForm.Bytes;
        BinaryPrimitives.WriteInt32LittleEndian(header[1..], count);
        Commit(BytesHeader + count);
    }

    private void Commit(int count)
    {
        _length += count;
        _parts++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(long count)
    {
        if (count > _buffer.Length - _length)
        {
            Grow(_length + count);
        }

        return _buffer[_length..];
    }

    private void Grow(long needed)
    {
        if (needed > Array.MaxLength)
        {
            throw new NotSupportedException("A key may take at most 2 GiB. Select a digest of it as the key.");
        }

        byte[] larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(Math.Max(needed, 2L * _buffer.Length), Array.MaxLength));
        _buffer[.._length].CopyTo(larger);
        Release();
        _buffer = _rented = larger;
    }
}
