using System.IO.Hashing;

namespace Sketch.Linq.Storage;

/// <summary>The frame that stored sketches and stored states share: a signature, a version byte, the content, and a CRC-32.</summary>
internal static class Envelope
{
    /// <summary>Checks the frame, and returns a reader of the content. The three texts are for error messages.</summary>
    public static ByteReader Open(
        ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> magic, byte latestVersion, string format, string causeIfForeign, string fixIfForeign)
    {
        int checksumAt = Math.Max(0, bytes.Length - sizeof(uint));
        var reader = new ByteReader(bytes[..checksumAt], format);
        if (!reader.Take(magic.Length).SequenceEqual(magic))
        {
            throw OtherFormats.Refuse(bytes, format, causeIfForeign, fixIfForeign);
        }

        // The version is checked before the checksum, because a later version may use another kind of checksum.
        reader.Version = reader.Byte();
        if (reader.Version > latestVersion)
        {
            throw new InvalidDataException(
                $"The bytes are a {format} in version {reader.Version}, and this release reads up to {latestVersion}. Update Sketch.Linq.");
        }

        reader.Require(reader.Version > 0, "its version is 0");
        reader.Require(
            Crc32.HashToUInt32(bytes[..checksumAt]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[checksumAt..]),
            "the checksum doesn't match, so they were damaged or truncated");
        return reader;
    }
}
