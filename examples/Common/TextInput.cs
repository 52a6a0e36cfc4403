using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;

namespace Examples.Common;

/// <summary>A line of input, with where it came from.</summary>
public readonly record struct Line(string Text, string Source, long Number)
{
    public InputException Fault(string problem) => new($"{Source}, line {Number}: {problem}");
}

/// <summary>
/// Reads text as it was saved, with gzip or without. A byte-order mark decides the encoding; bytes that don't fit it are refused,
/// never guessed at.
/// </summary>
public static class TextInput
{
    public const string StandardInputName = "-";

    private static readonly Lazy<PipeReader> StandardInput = new(() => PipeReader.Create(Console.OpenStandardInput()));
    private static readonly Lazy<Task<byte[]>> StandardInputStart = new(() => PeekAsync(StandardInput.Value));

    /// <summary>Whether something was piped in. It waits only briefly, because a script may leave an unused pipe open.</summary>
    public static bool HasPipedInput() =>
        Console.IsInputRedirected && StandardInputStart.Value.Wait(TimeSpan.FromSeconds(2)) && StandardInputStart.Value.Result.Length > 0;

    public static string NameOf(string path) => path == StandardInputName ? "standard input" : path;

    /// <summary>Refuses a missing file now, and not after the ones before it have been read.</summary>
    public static void Require(string path)
    {
        if (path != StandardInputName && !File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder. Name the files in it."
                : path.StartsWith('-') ? $"{path} is neither an option nor a file. See --help."
                : $"There is no file {path}.");
        }
    }

    /// <summary>The lines of a file or of standard input, whichever way they end.</summary>
    public static IEnumerable<Line> Lines(string path, string? encodingName)
    {
        Require(path);
        string source = NameOf(path);
        using StreamReader reader = Guard(source, () => Open(path, source, encodingName));
        Func<string?> readLine = reader.ReadLine;
        for (long number = 1; Guard(source, readLine) is string text; number++)
        {
            // Files that were joined carry a mark at the start of each part, and DOS ended files with Ctrl+Z.
            var line = new Line(text.TrimStart('\uFEFF'), source, number);
            if (text == "\u001A" && reader.EndOfStream)
            {
                yield break;
            }

            if (text.Contains('\0'))
            {
                throw line.Fault(
                    "it has NUL characters. Remove them or, for UTF-16 without a byte-order mark, pass --encoding utf-16 or utf-16BE.");
            }

            if (text.Contains(Encodings.Undecodable))
            {
                throw line.Fault($"it is not valid {reader.CurrentEncoding.WebName}. Name its encoding, such as --encoding windows-1252.");
            }

            yield return line;
        }
    }

    private static StreamReader Open(string path, string source, string? encodingName)
    {
        Encoding named = Encodings.Named(encodingName ?? "utf-8");
        PipeReader pipe = path == StandardInputName ? StandardInput.Value
            : PipeReader.Create(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), new(bufferSize: 1 << 16));
        byte[] start = (path == StandardInputName ? StandardInputStart.Value : PeekAsync(pipe)).GetAwaiter().GetResult();
        Stream bytes = pipe.AsStream(leaveOpen: path == StandardInputName);
        if (start is [0x1F, 0x8B, ..])
        {
            // Otherwise a file that was cut short just seems to end.
            AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
            pipe = PipeReader.Create(new GZipStream(bytes, CompressionMode.Decompress), new(bufferSize: 1 << 16));
            (start, bytes) = (PeekAsync(pipe).GetAwaiter().GetResult(), pipe.AsStream());
        }

        return new StreamReader(bytes, Encodings.Of(start, source) ?? named, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
    }

    private static async Task<byte[]> PeekAsync(PipeReader pipe)
    {
        ReadOnlySequence<byte> buffer = (await pipe.ReadAtLeastAsync(4)).Buffer;
        byte[] start = buffer.Slice(0, Math.Min(4, buffer.Length)).ToArray();
        pipe.AdvanceTo(buffer.Start);
        return start;
    }

    /// <summary>Turns a failure to read into a message.</summary>
    public static T Guard<T>(string source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{source} can't be read: {error.Message}");
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{source} is a gzip file that is damaged or cut short.");
        }
    }
}
