namespace Sketch.Linq.Vectors;

/// <summary>A group of 64-bit lanes. Kernels are written once against this, and compiled for each vector width.</summary>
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
    /// Stores the lanes that are at most <paramref name="limit"/> side by side, with no branch. It may overwrite a whole vector.
    /// </summary>
    /// <returns>How many there were.</returns>
    nuint StoreAtMost(TSelf limit, ref ulong target, nuint offset);
}
