using System.Text.Unicode;

namespace Sketch.Linq.Keys;

/// <summary>UTF-8 that preserves lone surrogates. The standard encoder turns them all into U+FFFD, and so would merge keys.</summary>
internal static class UnicodeText
{
    public static long MaxBytes(ReadOnlySpan<char> text) => 3L * text.Length;

    /// <returns>The number of bytes written.</returns>
    public static int Encode(ReadOnlySpan<char> text, Span<byte> target)
    {
        int length = 0;
        while (true)
        {
            OperationStatus status = Utf8.FromUtf16(text, target[length..], out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return length;
            }

            // A lone surrogate takes the three bytes that its code point would, which no valid text contains (WTF-8).
            char surrogate = text[read];
            target[length++] = (byte)(0xE0 | (surrogate >> 12));
            target[length++] = (byte)(0x80 | ((surrogate >> 6) & 0x3F));
            target[length++] = (byte)(0x80 | (surrogate & 0x3F));
            text = text[(read + 1)..];
        }
    }

    /// <returns>The text, or null if <see cref="Encode"/> never writes these bytes.</returns>
    public static string? Decode(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = bytes.Length <= StackBuffer.Length ? stackalloc char[bytes.Length] : new char[bytes.Length];
        int length = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(bytes, text[length..], out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return new string(text[..length]);
            }

            if (bytes[read..] is not [0xED, >= 0xA0 and <= 0xBF, >= 0x80 and <= 0xBF, ..])
            {
                return null;
            }

            char surrogate = (char)(0xD000 | ((bytes[read + 1] & 0x3F) << 6) | (bytes[read + 2] & 0x3F));
            if (length > 0 && char.IsSurrogatePair(text[length - 1], surrogate))
            {
                return null;
            }

            text[length++] = surrogate;
            bytes = bytes[(read + 3)..];
        }
    }
}
