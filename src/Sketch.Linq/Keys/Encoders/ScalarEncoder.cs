namespace Sketch.Linq.Keys;

/// <summary>Keys that are one of <see cref="Scalars"/>. Those that already lie in memory as their bytes are hashed in place.</summary>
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

    // Read as two words, the way it was passed: a copy of the whole would stall on the stores of its halves.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfGuid(ref ulong halves, ulong seed) => ShortXxHash3.OfNineToSixteen(halves, Unsafe.Add(ref halves, 1), 16, seed);
}
