namespace Sketch.Linq.Keys;

/// <summary>Uses keys that are already 64-bit hashes as they are, for <see cref="KeyEncoder.Prehashed"/>.</summary>
internal sealed class PrehashedEncoder() : KeyEncoder<ulong>("prehashed")
{
    // As a part of a larger key, or under another system's hash function, a hash is just an integer.
    public override void Encode(ulong key, ref KeyWriter writer) => Words.Write(key, ref writer);

    internal override ulong Hash(ulong key, in KeyHash hash) => key;

    internal override void HashBlock(ReadOnlySpan<ulong> keys, Span<ulong> hashes, in KeyHash hash) => keys.CopyTo(hashes);
}
