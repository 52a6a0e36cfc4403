namespace Sketch.Linq.Keys;

/// <summary>Encodes the types of <see cref="Scalars"/>. GUIDs, byte arrays and read-only memory are hashed without a copy.</summary>
internal sealed class ScalarEncoder<T>(string name) : KeyEncoder<T>(name)
{
    public override void Encode(T key, ref KeyWriter writer) => Scalars.Write(key, ref writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash) => key switch
    {
        Guid when BitConverter.IsLittleEndian => OfGuid(ref Unsafe.As<T, ulong>(ref key), hash.Seed),
        byte[] bytes => hash.OfBytes(bytes),
        ReadOnlyMemory<byte> bytes => hash.OfBytes(bytes.Span),
        _ => HashForm(key, in hash),
    };

    // The Guid was passed as two words, and is read the same way. One 16-byte load would stall until both halves had been stored.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfGuid(ref ulong halves, ulong seed) => ShortXxHash3.OfNineToSixteen(halves, Unsafe.Add(ref halves, 1), 16, seed);
}
