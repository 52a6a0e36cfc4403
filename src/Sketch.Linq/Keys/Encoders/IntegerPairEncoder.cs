namespace Sketch.Linq.Keys;

/// <summary>A fast path for tuples of two ints or longs. Their bytes have a fixed layout, so they are hashed without a buffer.</summary>
/// <param name="general">The ordinary encoder of the tuple, whose hashes this one must match.</param>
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
        const ulong Members = (ulong)KeyForm.Members;
        const ulong Integer = (ulong)KeyForm.Integer;
        (long first, long second) =
            typeof(T) == typeof((long, long)) ? ((long, long))(object)key!
            : typeof(T) == typeof((int, int)) ? ((int, int))(object)key!
            : typeof(T) == typeof((int, long)) ? ((int, long))(object)key!
            : ((long, long))((long, int))(object)key!;
        ulong a = (ulong)first;
        ulong b = (ulong)second;
        (ulong, ulong) head = (Members | (Integer << 8) | (a << 16), (a >> 48) | (Integer << 16) | (b << 24));
        return ShortXxHash3.OfSeventeenToThirtyTwo(head, ((a >> 8) | (Integer << 56), b), length: 19, hash.Seed);
    }
}
