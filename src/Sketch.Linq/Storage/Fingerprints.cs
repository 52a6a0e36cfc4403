using System.Security.Cryptography;

namespace Sketch.Linq.Storage;

/// <summary>One-way digests, by which stored bytes name a seed or a key encoding without showing it.</summary>
internal static class Fingerprints
{
    private static readonly string[] CommonEncodings =
    [
        "integer", "float", "bytes", "text-ignore-case", "prehashed", "guid", "decimal", "boolean", "char",
        "datetime", "instant", "duration", "date", "time", "ip-address", "uri",
    ];

    public static uint OfSeed(ulong seed) => (uint)Digest("seed"u8, seed);

    public static uint OfKeys(string encoding) => (uint)Digest(Encoding.UTF8.GetBytes("keys" + encoding));

    /// <summary>Derives the id of a random stream from a seed. The id is safe to store, because it doesn't reveal the seed.</summary>
    public static ulong StreamOf(ulong seed) => Digest("coin"u8, seed);

    public static string DescribeSeed(uint fingerprint) =>
        fingerprint == OfSeed(0) ? "the default seed" : $"the seed with fingerprint {fingerprint:x8}";

    public static string DescribeKeys(uint fingerprint) =>
        Array.Find(CommonEncodings, name => OfKeys(name) == fingerprint) is string known
            ? DescribeKeys(known)
            : $"the key encoding with fingerprint {fingerprint:x8}";

    public static string DescribeKeys(string encoding) => $"the key encoding \"{encoding}\"";

    private static ulong Digest(ReadOnlySpan<byte> purpose, ulong seed)
    {
        Span<byte> input = [.. purpose, 0, 0, 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt64LittleEndian(input[purpose.Length..], seed);
        return Digest(input);
    }

    private static ulong Digest(ReadOnlySpan<byte> input)
    {
        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(input, digest);
        return BinaryPrimitives.ReadUInt64LittleEndian(digest);
    }
}
