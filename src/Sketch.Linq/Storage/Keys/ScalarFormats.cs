using System.Net;
using System.Net.Sockets;

namespace Sketch.Linq.Storage;

/// <summary>The stored forms of the built-in key types that have no members of their own, when they are not null.</summary>
internal static class ScalarFormats
{
    private const int GuidBytes = 16;
    private const int MaxOffsetMinutes = 14 * 60;

    public static KeyFormat? Of(Type type) => NumberFormats.Of(type) ?? BufferFormats.Of(type) ?? OfTime(type) ?? OfOther(type);

    private static KeyFormat? OfTime(Type type) =>
        type == typeof(DateTime) ? KeyFormat.Of("datetime", WriteDateTime, ReadDateTime)
        : type == typeof(DateTimeOffset) ? KeyFormat.Of("instant", WriteInstant, ReadInstant)
        : type == typeof(TimeSpan) ? KeyFormat.Of("duration", (writer, key) => writer.Signed(key.Ticks), ReadDuration)
        : type == typeof(DateOnly) ? KeyFormat.Of("date", (writer, key) => writer.Number(key.DayNumber), ReadDate)
        : type == typeof(TimeOnly) ? KeyFormat.Of("time", (writer, key) => writer.Number(key.Ticks), ReadTime)
        : null;

    private static KeyFormat? OfOther(Type type) =>
        type == typeof(bool) ? KeyFormat.Of("boolean", (writer, key) => writer.Byte(key ? 1 : 0), KeyFormat.ReadFlag)
        : type == typeof(Guid) ? KeyFormat.Of("guid", (writer, key) => key.TryWriteBytes(writer.Append(GuidBytes)), ReadGuid)
        : type == typeof(Version) ? KeyFormat.Of("version", WriteVersion, ReadVersion)
        : type == typeof(IPAddress) ? KeyFormat.Of("ip-address", WriteAddress, ReadAddress)
        : type == typeof(IPEndPoint) ? KeyFormat.Of("ip-endpoint", WriteEndPoint, ReadEndPoint)
        : type == typeof(Uri) ? KeyFormat.Of("uri", WriteUri, ReadUri)
        : null;

    // DateTime.ToBinary is avoided, because FromBinary would convert a local time to the zone of the machine that reads it.
    private static void WriteDateTime(ByteWriter writer, DateTime key)
    {
        writer.Number(key.Ticks);
        writer.Number((long)key.Kind);
    }

    private static DateTime ReadDateTime(ref ByteReader reader) =>
        new(ReadTicks(ref reader), (DateTimeKind)reader.Number("key's kind", 0, (long)DateTimeKind.Local));

    private static void WriteInstant(ByteWriter writer, DateTimeOffset key)
    {
        writer.Number(key.Ticks);
        writer.Signed(key.TotalOffsetMinutes);
    }

    private static DateTimeOffset ReadInstant(ref ByteReader reader)
    {
        long ticks = ReadTicks(ref reader);
        long minutes = reader.Signed();
        long offset = minutes * TimeSpan.TicksPerMinute;
        reader.Require(
            minutes is >= -MaxOffsetMinutes and <= MaxOffsetMinutes && (ulong)(ticks - offset) <= (ulong)DateTime.MaxValue.Ticks,
            "a key's offset is out of range");
        return new(ticks, new TimeSpan(offset));
    }

    private static long ReadTicks(ref ByteReader reader) => reader.Number("key's time", 0, DateTime.MaxValue.Ticks);

    private static TimeSpan ReadDuration(ref ByteReader reader) => new(reader.Signed());

    private static DateOnly ReadDate(ref ByteReader reader) =>
        DateOnly.FromDayNumber((int)reader.Number("key's day", 0, DateOnly.MaxValue.DayNumber));

    private static TimeOnly ReadTime(ref ByteReader reader) => new(reader.Number("key's time", 0, TimeOnly.MaxValue.Ticks));

    private static Guid ReadGuid(ref ByteReader reader) => new(reader.Take(GuidBytes));

    private static void WriteVersion(ByteWriter writer, Version key) => BufferFormats.WriteText(writer, key.ToString());

    private static Version ReadVersion(ref ByteReader reader) =>
        Version.TryParse(BufferFormats.ReadText(ref reader), out Version? key) ? key : throw reader.Damaged("a key is not a version");

    private static void WriteAddress(ByteWriter writer, IPAddress key)
    {
        writer.Sized(key.GetAddressBytes());
        if (key.AddressFamily == AddressFamily.InterNetworkV6)
        {
            writer.Number(key.ScopeId);
        }
    }

    private static IPAddress ReadAddress(ref ByteReader reader) => BufferFormats.ReadBytes(ref reader) switch
    {
        { Length: 4 } bytes => new(bytes),
        { Length: 16 } bytes => new(bytes, reader.Number("key's scope", 0, uint.MaxValue)),
        _ => throw reader.Damaged("a key is not an IP address"),
    };

    private static void WriteEndPoint(ByteWriter writer, IPEndPoint key)
    {
        WriteAddress(writer, key.Address);
        writer.Number(key.Port);
    }

    private static IPEndPoint ReadEndPoint(ref ByteReader reader) =>
        new(ReadAddress(ref reader), (int)reader.Number("key's port", 0, IPEndPoint.MaxPort));

    private static void WriteUri(ByteWriter writer, Uri key)
    {
        writer.Byte(key.IsAbsoluteUri ? 1 : 0);
        BufferFormats.WriteText(writer, key.OriginalString);
    }

    private static Uri ReadUri(ref ByteReader reader)
    {
        UriKind kind = KeyFormat.ReadFlag(ref reader) ? UriKind.Absolute : UriKind.Relative;
        string text = BufferFormats.ReadText(ref reader);

        // Only Unix takes "/tmp/a" for an absolute URI without its scheme.
        return Uri.TryCreate(text, kind, out Uri? key) || (text is ['/', ..] && Uri.TryCreate($"file://{text}", kind, out key))
            ? key
            : throw reader.Damaged("a key is not a URI");
    }
}
