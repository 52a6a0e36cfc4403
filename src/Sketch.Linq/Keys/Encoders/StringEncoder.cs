namespace Sketch.Linq.Keys;

/// <summary>Encodes strings as UTF-8. Short ASCII strings are hashed in place, without being converted first.</summary>
internal sealed class StringEncoder() : KeyEncoder<string?>(ScalarNames.Bytes)
{
    // Prefetching this many keys ahead gives a string time to arrive from main memory while the earlier ones are hashed.
    private const int LookAhead = 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(string? key, ref KeyWriter writer)
    {
        if (key is null)
        {
            writer.WriteTag(KeyForm.Null);
        }
        else
        {
            writer.Write(key.AsSpan());
        }
    }

    public override void Encode(string? key, ref KeyWriter writer) => Write(key, ref writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(string? key, in KeyHash hash) => HashOne(key, in hash);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void HashBlock(ReadOnlySpan<string?> keys, Span<ulong> hashes, in KeyHash hash)
    {
        for (int i = 0; i < keys.Length; i++)
        {
            if (i + LookAhead < keys.Length)
            {
                Prefetch.Object(keys[i + LookAhead]);
            }

            hashes[i] = HashOne(keys[i], in hash);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong HashOne(string? key, in KeyHash hash) =>
        BitConverter.IsLittleEndian && key is { Length: <= ShortXxHash3.MaxLength }
        && ShortXxHash3.Of<char, AsciiReader>(key, hash.Seed) is (ulong result, IsValid: true)
            ? result
            : HashForm(key, in hash);
}
