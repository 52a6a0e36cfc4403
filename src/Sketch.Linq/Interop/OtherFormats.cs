namespace Sketch.Linq.Interop;

/// <summary>Names bytes that were given to the wrong loader, which are not damaged and need another fix.</summary>
internal static class OtherFormats
{
    /// <summary>The error for bytes that don't start as <paramref name="format"/> does.</summary>
    public static InvalidDataException Refuse(ReadOnlySpan<byte> bytes, string format, string cause, string fixOtherwise) =>
        new($"The bytes are not a {format}: {cause}. {Advice(bytes) ?? fixOtherwise}");

    private static string? Advice(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)'S', (byte)'K', (byte)'L', ..] => "They are in this library's own format: load them with the type that stored them.",
        [(byte)'H', (byte)'Y', (byte)'L', (byte)'L', ..] => "They are Redis's: load them with RedisHyperLogLog.FromBytes.",
        [_, _, _, _, (byte)'L', (byte)'L', (byte)'Y', (byte)'H', ..] =>
            "They are Garnet's, whose HyperLogLog has a hash and a layout of its own, so its values can't be exchanged. " +
            "Send Garnet the keys with PFADD, and read the count with PFCOUNT.",
        [2 or 3 or 10, 1, 7, ..] => "They are a DataSketches HLL sketch: load them with DataSketchesHll.FromBytes.",
        [_, >= 1 and <= 4, 3, ..] => "They are a Theta sketch: load them with SetSketch<T>.FromTheta.",
        [>= 0x11 and <= 0x14, _, < 0x80, ..] => "They may be PostgreSQL's hll: load that with PostgresHll.FromBytes.",
        [(byte)'\\', (byte)'x', ..] => "They are PostgreSQL's text for bytes: select hll_send(value), or decode the hex after \\x.",
        _ => null,
    };
}
