using System.Collections.Immutable;

namespace Sketch.Linq.Storage;

/// <summary>The stored forms of text and byte keys: a length in bytes, and then the content.</summary>
internal static class BufferFormats
{
    private delegate void WriteSpan<T>(ByteWriter writer, ReadOnlySpan<T> content);

    public static KeyFormat? Of(Type type) =>
        type == typeof(string) ? KeyFormat.Of("text", (writer, text) => WriteText(writer, text), ReadText)
        : Of<byte>(type, "bytes", (writer, bytes) => writer.Sized(bytes), (ref reader) => ReadBytes(ref reader).ToArray())
        ?? Of<char>(type, "text", WriteText, (ref reader) => ReadText(ref reader).ToCharArray());

    public static ReadOnlySpan<byte> ReadBytes(ref ByteReader reader) => reader.Sized("key's length");

    public static void WriteText(ByteWriter writer, ReadOnlySpan<char> text)
    {
        long most = Math.Min(UnicodeText.MaxBytes(text), Array.MaxLength);
        Span<byte> bytes = most <= StackBuffer.Length ? stackalloc byte[(int)most] : new byte[most];
        writer.Sized(bytes[..UnicodeText.Encode(text, bytes)]);
    }

    public static string ReadText(ref ByteReader reader) =>
        UnicodeText.Decode(ReadBytes(ref reader)) ?? throw reader.Damaged("a key's text is not UTF-8");

    // The default ArraySegment and ImmutableArray have no array, and are stored as a null one is.
    private static KeyFormat? Of<T>(Type type, string name, WriteSpan<T> write, ReadValue<T[]> read) =>
        type == typeof(T[]) ? KeyFormat.Of(name, (writer, key) => write(writer, key), read)
        : type == typeof(Memory<T>)
            ? KeyFormat.Of<Memory<T>>(name, (writer, key) => write(writer, key.Span), (ref reader) => read(ref reader))
        : type == typeof(ReadOnlyMemory<T>)
            ? KeyFormat.Of<ReadOnlyMemory<T>>(name, (writer, key) => write(writer, key.Span), (ref reader) => read(ref reader))
        : type == typeof(ReadOnlySequence<T>)
            ? KeyFormat.Of<ReadOnlySequence<T>>(
                name, (writer, key) => write(writer, Scalars.Joined(key)), (ref reader) => new(read(ref reader)))
        : type == typeof(ArraySegment<T>)
            ? KeyFormat.Of<ArraySegment<T>>(name, (writer, key) => write(writer, key), (ref reader) => read(ref reader))
                .OrNull(default(ArraySegment<T>))
        : type == typeof(ImmutableArray<T>)
            ? KeyFormat.Of(
                name, (writer, key) => write(writer, key.AsSpan()),
                (ref reader) => ImmutableCollectionsMarshal.AsImmutableArray(read(ref reader))).OrNull(default(ImmutableArray<T>))
        : null;
}
