using System.IO.Hashing;

namespace Sketch.Linq.Storage;

/// <summary>
/// A sketch in the stored format, which docs/reference/stored-format.md draws. A server can read, merge and write it without knowing
/// the key type or the seed.
/// </summary>
internal sealed class StoredSketch(SketchBody body, uint keyFingerprint, uint seedFingerprint)
{
    private const byte Version = 2;

    public SketchBody Body { get; } = body;

    /// <summary>Names the key encoding. It is 0 for a count, which has no keys.</summary>
    public uint KeyFingerprint { get; } = keyFingerprint;

    public uint SeedFingerprint { get; } = seedFingerprint;

    public SketchKind Kind => Body.Kind;

    public Accuracy Accuracy => Body.Accuracy;

    public Estimate Estimate => Body.Estimate;

    private static ReadOnlySpan<byte> Magic => "SKL"u8;

    /// <exception cref="InvalidDataException">The bytes are damaged, truncated, foreign or from a later format.</exception>
    public static StoredSketch Read(ReadOnlySpan<byte> bytes)
    {
        ByteReader reader = Envelope.Open(
            bytes, Magic, Version, "stored sketch", "they don't start with \"SKL\"",
            "Load another system's with RedisHyperLogLog.FromBytes, PostgresHll.FromBytes, DataSketchesHll.FromBytes or " +
            "SetSketch<T>.FromTheta.");
        var kind = (SketchKind)reader.Byte();
        (double epsilon, double delta) = (reader.Double(), reader.Double());
        reader.Require(Accuracy.IsFraction(epsilon) && Accuracy.IsFraction(delta), "its epsilon or delta is not between 0 and 1");
        uint keys = reader.UInt32();
        uint seed = reader.UInt32();
        reader.Require(kind != SketchKind.Count || keys == 0, "it is a count, but names a key encoding");
        SketchBody body = kind switch
        {
            SketchKind.Distinct => DistinctBody.Read(ref reader, new(epsilon, delta)),
            SketchKind.F2 => F2Body.Read(ref reader, new(epsilon, delta)),
            SketchKind.Count => CountBody.Read(ref reader, new(epsilon, delta)),
            SketchKind.Set => SetBody.Read(ref reader, new(epsilon, delta)),
            _ => throw new InvalidDataException(
                $"The bytes hold a sketch of kind {(byte)kind}, which this release doesn't know. Update Sketch.Linq."),
        };
        reader.RequireEnd();
        return new(body, keys, seed);
    }

    /// <summary>Reads a sketch that must be of one kind, and built with a given seed and key encoding.</summary>
    public static SketchBody Read(ReadOnlySpan<byte> bytes, SketchKind kind, ulong seed, string? encoding)
    {
        StoredSketch stored = Read(bytes);
        if (stored.Kind != kind)
        {
            throw new InvalidDataException(
                $"The bytes hold a sketch of the kind {stored.Kind}, not {kind}. Load them with the type that stored them.");
        }

        if (encoding is not null && stored.KeyFingerprint != Fingerprints.OfKeys(encoding))
        {
            throw Differs(Fingerprints.DescribeKeys(stored.KeyFingerprint), Fingerprints.DescribeKeys(encoding), "key type and Keys");
        }

        uint expected = Fingerprints.OfSeed(seed);
        return stored.SeedFingerprint == expected
            ? stored.Body
            : throw Differs(Fingerprints.DescribeSeed(stored.SeedFingerprint), Fingerprints.DescribeSeed(expected), "Seed");

        static InvalidDataException Differs(string stored, string given, string setting) =>
            new($"The sketch was stored with {stored}, but is being loaded with {given}. Load it with the {setting} that built it.");
    }

    /// <exception cref="ArgumentException">The kinds, seeds, key encodings or F2 sizes differ. This sketch is unchanged.</exception>
    /// <exception cref="OverflowException">The total is more than the sketch can hold. This sketch is unchanged.</exception>
    public void Merge(StoredSketch other)
    {
        if (Kind != other.Kind)
        {
            throw Mismatch.Of($"the kind {Kind}", $"the kind {other.Kind}", "Keep each kind of sketch apart.");
        }

        if (KeyFingerprint != other.KeyFingerprint)
        {
            throw Mismatch.OfKeys(Fingerprints.DescribeKeys(KeyFingerprint), Fingerprints.DescribeKeys(other.KeyFingerprint));
        }

        if (SeedFingerprint != other.SeedFingerprint)
        {
            throw Mismatch.OfSeeds(SeedFingerprint, other.SeedFingerprint);
        }

        if (Body is F2Body ours && other.Body is F2Body theirs)
        {
            Mismatch.RequireSame(ours.Counter.Plan, theirs.Counter.Plan);
        }

        Body.Merge(other.Body);
    }

    public byte[] ToBytes()
    {
        var writer = new ByteWriter();
        writer.Bytes(Magic);
        writer.Byte(Version);
        writer.Byte((byte)Kind);
        writer.Double(Accuracy.Epsilon);
        writer.Double(Accuracy.Delta);
        writer.UInt32(KeyFingerprint);
        writer.UInt32(SeedFingerprint);
        Body.Write(writer);
        writer.UInt32(Crc32.HashToUInt32(writer.Written));
        return writer.Written.ToArray();
    }
}
