using System.Buffers.Text;

namespace Sketch.Linq.Storage;

/// <summary>Recognizes bytes that were passed to the wrong loader, so that the error names the right one instead of damage.</summary>
internal static class OtherFormats
{
    // ClickHouse's states have no signature, so any bytes that we don't know may be one.
    private const string Unreadable =
        "ClickHouse's uniq states, BigQuery's HLL_COUNT sketches, and Snowflake's HLL_ACCUMULATE and HLL_EXPORT states can't be read: " +
        "have that system build a DataSketches sketch, or sketch the keys themselves.";

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <summary>The error for bytes that don't start as <paramref name="format"/> does.</summary>
    public static InvalidDataException Refuse(ReadOnlySpan<byte> bytes, string format, string cause, string fixOtherwise) =>
        new($"The bytes are not a {format}: {cause}. {Advice(bytes) ?? AdviceOnText(bytes) ?? $"{fixOtherwise} {Unreadable}"}");

    private static string? Advice(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)'S', (byte)'K', (byte)'L' or (byte)'Q', ..] =>
            "They are in this library's own format: load them with the type that stored them.",
        [(byte)'H', (byte)'Y', (byte)'L', (byte)'L', ..] => "They are Redis's: load them with RedisHyperLogLog.FromBytes.",
        [_, _, _, _, (byte)'L', (byte)'L', (byte)'Y', (byte)'H', ..] =>
            "They are Garnet's, whose HyperLogLog has a hash and a layout of its own, so its values can't be exchanged. " +
            "Send Garnet the keys with PFADD, and read the count with PFCOUNT.",
        [2 or 3 or 10, 1, 7, ..] => "They are a DataSketches HLL sketch: load them with DataSketchesHll.FromBytes.",
        [_, >= 1 and <= 4, 3, ..] => "They are a Theta sketch: load them with SetSketch<T>.FromTheta.",
        [>= 0x11 and <= 0x14, _, < 0x80, ..] => "They may be PostgreSQL's hll: load that with PostgresHll.FromBytes.",
        [(byte)'\\', (byte)'x', ..] => "They are PostgreSQL's text for bytes: select hll_send(value), or decode the hex after \\x.",

        // A protocol buffer whose type is 112, as bytes or as the Base64 that BigQuery shows.
        [0x08, 0x70, 0x10, ..] or [(byte)'C', (byte)'H', (byte)'A', (byte)'Q', ..] => $"They look like BigQuery's. {Unreadable}",
        _ => null,
    };

    // Hex is tested first, because hex digits are valid in Base64 too.
    private static string? AdviceOnText(ReadOnlySpan<byte> bytes) => bytes.Trim(" \t\r\n\""u8) switch
    {
        { Length: < 4 } => null,
        [(byte)'{', .., (byte)'}'] => $"They look like JSON, which Snowflake's HLL_EXPORT gives. {Unreadable}",
        var text when !text.ContainsAnyExcept(HexDigits) => "They look like hex: decode that first, with Convert.FromHexString.",
        var text when Base64.IsValid(text) => "They look like Base64: decode that first, with Convert.FromBase64String.",
        _ => null,
    };
}
