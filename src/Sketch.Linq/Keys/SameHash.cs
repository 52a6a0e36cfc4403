namespace Sketch.Linq.Keys;

/// <summary>An equality comparer under which two keys are equal if they have the same 64-bit hash.</summary>
internal sealed class SameHash<TKey>(KeyHasher<TKey> hasher) : IEqualityComparer<TKey>
{
    public bool Equals(TKey? x, TKey? y) => hasher.Hash(x!) == hasher.Hash(y!);

    // HashCode is salted per process, so keys that were crafted for a known seed don't all land in one bucket of a dictionary.
    public int GetHashCode(TKey obj)
    {
        ulong hash = hasher.Hash(obj);
        return HashCode.Combine((uint)(hash >> 32), (uint)hash);
    }
}
