using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Sketch.Linq.Storage;

/// <summary>The envelope of a checkpoint, a live object or a top-keys sketch, which docs/stored-state.md draws.</summary>
internal static class StoredState
{
    private const byte Version = 1;
    private const int MostQuoted = 300;

    private static ReadOnlySpan<byte> Magic => "SKQ"u8;

    /// <param name="description">Says whose state it is. Only the same text opens it.</param>
    /// <param name="write">Writes the state.</param>
    public static byte[] Write(string description, Action<ByteWriter> write)
    {
        var writer = new ByteWriter();
        writer.Bytes(Magic);
        writer.Byte(Version);
        writer.Sized(Encoding.UTF8.GetBytes(description));
        write(writer);
        writer.UInt32(Crc32.HashToUInt32(writer.Written));
        return writer.Written.ToArray();
    }

    /// <returns>A reader of the state alone.</returns>
    /// <exception cref="InvalidDataException">The bytes are damaged, foreign, from a later format, or have another description.</exception>
    public static ByteReader Open(ReadOnlySpan<byte> bytes, string description)
    {
        int checksumAt = Math.Max(0, bytes.Length - sizeof(uint));
        var reader = new ByteReader(bytes[..checksumAt], "stored state");
        reader.Require(
            reader.Take(Magic.Length).SequenceEqual(Magic), "they don't start with \"SKQ\", as checkpoints, live objects and top keys do");
        byte version = reader.Byte();
        if (version > Version)
        {
            throw new InvalidDataException(
                $"The bytes are in version {version} of the stored state, and this release reads up to {Version}. Update Sketch.Linq.");
        }

        reader.Require(
            version > 0 && Crc32.HashToUInt32(bytes[..checksumAt]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[checksumAt..]),
            "the checksum doesn't match, so they were damaged or truncated");
        ReadOnlySpan<byte> stored = reader.Sized();
        return stored.SequenceEqual(Encoding.UTF8.GetBytes(description)) ? reader : throw new InvalidDataException(
            $"The bytes hold \"{Quote(stored)}\", but are being loaded as \"{description}\". " +
            "Load them with the shape, the measures and the options that stored them, or start without them.");
    }

    /// <summary>Reads a count, which has room to grow.</summary>
    public static long Count(this ref ByteReader reader, string name) => reader.Number(name, 0, long.MaxValue / 2);

    /// <summary>Reads the number of a step, with room for arithmetic, or <see cref="long.MinValue"/> for none.</summary>
    public static long Step(this ref ByteReader reader)
    {
        long step = reader.Signed();
        reader.Require(step is long.MinValue or (> long.MinValue / 2 and < long.MaxValue / 2), "a step is out of range");
        return step;
    }

    private static string Quote(ReadOnlySpan<byte> text) =>
        string.Concat(Encoding.UTF8.GetString(text[..Math.Min(text.Length, MostQuoted)]).Select(c => char.IsControl(c) ? '?' : c));
}
