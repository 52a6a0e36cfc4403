using Examples.Common;
using Microsoft.Win32.SafeHandles;

namespace AsyncPipeline;

/// <summary>A request, and the place in the log just after it.</summary>
public sealed record Entry(Hit Hit, LogPosition End = default);

/// <summary>A place between two lines of a log. The default is its start.</summary>
/// <param name="Offset">The number of bytes before it.</param>
/// <param name="Lines">The number of lines before it.</param>
/// <param name="Tail">The last of those bytes. They identify the file under any name, and show when it has been truncated.</param>
public readonly record struct LogPosition(long Offset, long Lines, ReadOnlyMemory<byte> Tail)
{
    private const int TailLength = 256;

    /// <summary>The tail and up to <paramref name="most"/> bytes after it, or null if the file doesn't have this place.</summary>
    /// <remarks>One read takes both, so the file can't be replaced between the check and the use.</remarks>
    internal byte[]? ReadOn(string file, int most)
    {
        try
        {
            using SafeFileHandle handle = File.OpenHandle(file, share: FileShare.ReadWrite | FileShare.Delete);
            byte[] bytes = new byte[Tail.Length + Math.Clamp(RandomAccess.GetLength(handle) - Offset, 0, most)];
            Array.Resize(ref bytes, RandomAccess.Read(handle, bytes, Offset - Tail.Length));
            return bytes.AsSpan().StartsWith(Tail.Span) ? bytes : null;
        }
        catch (FileNotFoundException)
        {
            return Offset == 0 ? [] : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new InputException($"{file} can't be followed: {error.Message}");
        }
    }

    /// <summary>The place after the next line, which is <c>bytes[start..end]</c>.</summary>
    internal LogPosition After(byte[] bytes, int start, int end) =>
        new(Offset + end - start, Lines + 1, bytes.AsMemory(Math.Max(0, end - TailLength)..end));
}
