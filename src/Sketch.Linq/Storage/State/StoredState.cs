using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Sketch.Linq.Storage;

/// <summary>The envelope of checkpoints, summaries, live objects and top keys, which docs/reference/stored-state.md draws.</summary>
internal static class StoredState
{
    public const string Format = "stored state";
    public const string StepsOverflow = "its steps add up to more than a sketch can take";

    private const byte Version = 2;
    private const int MostQuoted = 1000;

    private static ReadOnlySpan<byte> Magic => "SKQ"u8;

    /// <param name="description">Says whose state it is. Only the same text opens it.</param>
    /// <param name="write">Writes the state.</param>
    public static byte[] Write(string description, Action<ByteWriter> write)
    {
        var state = new ByteWriter { Extras = [] };
        write(state);

        // The oldest version that can hold it, so that older releases read whatever they could have written.
        var writer = new ByteWriter();
        writer.Bytes(Magic);
        writer.Byte(state.Extras.Count == 0 ? 1 : 2);
        writer.Sized(Encoding.UTF8.GetBytes(description));
        if (state.Extras.Count > 0)
        {
            writer.Number(state.Extras.Count);
            foreach ((Extra tag, ByteWriter extra) in state.Extras)
            {
                writer.Number((int)tag);
                writer.Sized(extra.Written);
            }
        }

        writer.Bytes(state.Written);
        writer.UInt32(Crc32.HashToUInt32(writer.Written));
        return writer.Written.ToArray();
    }

    /// <returns>A reader of the state alone.</returns>
    /// <exception cref="InvalidDataException">The bytes are damaged, foreign, from a later format, or have another description.</exception>
    public static ByteReader Open(ReadOnlySpan<byte> bytes, string description)
    {
        ByteReader reader = Open(bytes, out string stored);
        return stored == AsStored(description) ? reader : throw OfAnother(stored, description);
    }

    /// <summary>The same, for a caller that checks the description itself.</summary>
    public static ByteReader Open(ReadOnlySpan<byte> bytes, out string description)
    {
        int checksumAt = Math.Max(0, bytes.Length - sizeof(uint));
        var reader = new ByteReader(bytes[..checksumAt], Format);
        if (!reader.Take(Magic.Length).SequenceEqual(Magic))
        {
            throw OtherFormats.Refuse(
                bytes, Format, "they don't start with \"SKQ\", as checkpoints, summaries, live objects and top keys do",
                "Pass the bytes just as this library gave them.");
        }

        byte version = reader.Byte();
        if (version > Version)
        {
            throw new InvalidDataException(
                $"The bytes are in version {version} of the stored state, and this release reads up to {Version}. Update Sketch.Linq.");
        }

        reader.Require(
            version > 0 && Crc32.HashToUInt32(bytes[..checksumAt]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[checksumAt..]),
            "the checksum doesn't match, so they were damaged or truncated");
        description = Encoding.UTF8.GetString(reader.Sized());
        reader.Extras = version == 1 ? null : ReadExtras(ref reader);
        return reader;
    }

    /// <summary>Text as it comes back, which differs if it has a lone surrogate.</summary>
    public static string AsStored(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));

    /// <summary>Checks a name that a user gives to something stored.</summary>
    public static string CheckName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return name.Length is > 0 and <= 200 && name == AsStored(name) ? name : throw new ArgumentException(
            "A name is stored as UTF-8, and must have from 1 to 200 characters, with no lone surrogate.", nameof(name));
    }

    public static InvalidDataException OfAnother(string stored, string description, string cause = "") => new(
        $"The bytes hold \"{Quote(stored)}\", but are being loaded as \"{Quote(description)}\". {cause}" +
        "Load them with the shape, the measures and the options that stored them, or start without them.");

    public static long Count(this ref ByteReader reader, string name) => reader.Number(name, 0, long.MaxValue);

    /// <summary>Does arithmetic on loaded states alone, where an overflow means that the bytes are damaged.</summary>
    public static void RequireNoOverflow(string causeIfNot, Action arithmetic)
    {
        try
        {
            arithmetic();
        }
        catch (OverflowException)
        {
            throw new ByteReader([], Format).Damaged(causeIfNot);
        }
    }

    /// <summary>Stored text, made safe to print.</summary>
    public static string Quote(string text) => string.Concat(text.Take(MostQuoted).Select(c => char.IsControl(c) ? '?' : c));

    private static Dictionary<Extra, byte[]> ReadExtras(ref ByteReader reader)
    {
        Dictionary<Extra, byte[]> extras = [];
        for (long count = reader.Number("number of extras", 1, reader.Remaining), tag = 0; count > 0; count--)
        {
            tag = reader.Number("tag", tag + 1, int.MaxValue);
            extras[(Extra)tag] = Enum.IsDefined((Extra)tag) ? reader.Sized().ToArray() : throw new InvalidDataException(
                $"The bytes use a feature that this release lacks (tag {tag}). Update Sketch.Linq.");
        }

        return extras;
    }
}
