namespace Sketch.Linq.Storage;

/// <summary>Checks and records the seed and the key encoder of a sketch when it is merged, stored or loaded.</summary>
internal static class StoredKeys
{
    public static void RequireSame<T>(this KeyHasher<T> ours, KeyHasher<T> theirs)
    {
        KeyEncoder<T> a = ours.Encoder;
        KeyEncoder<T> b = theirs.Encoder;
        if (a != b && !(a.AgreesWith(b) && b.AgreesWith(a)))
        {
            string unequal = a.Name == b.Name ? " from an unequal comparer" : "";
            throw Mismatch.OfKeys(Fingerprints.DescribeKeys(a.Name), Fingerprints.DescribeKeys(b.Name) + unequal);
        }

        RequireSameSeed(ours.Seed, theirs.Seed);
    }

    public static void RequireSameSeed(ulong ours, ulong theirs)
    {
        if (ours != theirs)
        {
            throw Mismatch.OfSeeds(Fingerprints.OfSeed(ours), Fingerprints.OfSeed(theirs));
        }
    }

    public static void RequirePortable<T>(this KeyHasher<T> hasher)
    {
        if (!hasher.Encoder.IsPortable)
        {
            throw new NotSupportedException(
                "A sketch whose keys come from KeyEncoder.FromComparer can't be stored or loaded, as hash codes differ between " +
                "processes. Select a supported key, or write a KeyEncoder<T>.");
        }
    }

    /// <summary>Describes the encoding and the seed in a stored state. The text is part of the format, and must never change.</summary>
    public static string StoredName<T>(this KeyHasher<T> hasher)
    {
        hasher.RequirePortable();
        return hasher.Seed == 0
            ? hasher.Encoder.Name
            : $"{hasher.Encoder.Name} with seed fingerprint {Fingerprints.OfSeed(hasher.Seed):x8}";
    }

    public static byte[] Store<T>(this KeyHasher<T> hasher, SketchBody body)
    {
        hasher.RequirePortable();
        return new StoredSketch(body, Fingerprints.OfKeys(hasher.Encoder.Name), Fingerprints.OfSeed(hasher.Seed)).ToBytes();
    }

    public static SketchBody Load<T>(this KeyHasher<T> hasher, ReadOnlySpan<byte> bytes, SketchKind kind)
    {
        hasher.RequirePortable();
        return StoredSketch.Read(bytes, kind, hasher.Seed, hasher.Encoder.Name);
    }
}
