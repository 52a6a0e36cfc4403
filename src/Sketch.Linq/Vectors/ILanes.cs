namespace Sketch.Linq.Vectors;

/// <summary>A vector of 64-bit lanes. A loop is written once against this interface, and the JIT compiles it for each width.</summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(ulong value);

    static abstract TSelf Load(ref readonly ulong source, nuint offset);

    /// <summary>The full product of the low 32 bits of each lane. Both high halves must be zero.</summary>
    static abstract TSelf MultiplyHalves(TSelf left, TSelf right);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator <<(TSelf value, int count);

    static abstract TSelf operator >>>(TSelf value, int count);

    void Store(ref ulong target, nuint offset);

    /// <summary>
    /// Stores the lanes that are at most <paramref name="limit"/> next to each other, without branching. It may write a whole vector, so
    /// the target must have room for one.
    /// </summary>
    /// <returns>The number of lanes that were kept.</returns>
    nuint StoreAtMost(TSelf limit, ref ulong target, nuint offset);
}
