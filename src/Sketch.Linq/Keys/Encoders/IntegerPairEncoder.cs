namespace Sketch.Linq.Keys;

/// <summary>A tuple of two ints or longs. Its frame has a fixed layout, so it is hashed without being written.</summary>
/// <param name="general">The tuple's own encoder, whose bits this gives.</param>
internal sealed class IntegerPairEncoder<T>(KeyEncoder<T> general) : KeyEncoder<T>(general.Name)
{
    public static bool Fits =>
        typeof(T) == typeof((long, long)) || typeof(T) == typeof((int, int))
        || typeof(T) == typeof((int, long)) || typeof(T) == typeof((long, int));

    public override void Encode(T key, ref KeyWriter writer) => general.Encode(key, ref writer);

    // The 19 bytes are a tag that opens the tuple, and for each member a tag and eight bytes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash)
    {
        const ulong Members = (ulong)KeyForm.Members, Integer = (ulong)KeyForm.Integer;
        (long first, long second) =
            typeof(T) == typeof((long, long)) ? ((long, long))(object)key!
            : typeof(T) == typeof((int, int)) ? ((int, int))(object)key!
            : typeof(T) == typeof((int, long)) ? ((int, long))(object)key!
            : ((long, long))((long, int))(object)key!;
        (ulong a, ulong b) = ((ulong)first, (ulong)second);
        (ulong, ulong) head = (Members | (Integer << 8) | (a << 16), (a >> 48) | (Integer << 16) | (b << 24));
        return ShortXxHash3.OfSeventeenToThirtyTwo(head, ((a >> 8) | (Integer << 56), b), length: 19, hash.Seed);
    }
}
