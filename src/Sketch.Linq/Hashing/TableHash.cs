namespace Sketch.Linq.Hashing;

/// <summary>Spreads hashes over the slots of an in-memory table. Nothing that is stored depends on it.</summary>
internal static class TableHash
{
    /// <summary>Differs in each process, so that someone who knows the seed still can't make keys that pile into one slot.</summary>
    public static readonly ulong Salt = (ulong)Random.Shared.NextInt64();

    /// <summary>Mixes a hash with a salt. The top bits of the result are the best mixed, so a table takes its slot from those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scatter(ulong hash, ulong salt)
    {
        ulong mixed = (hash ^ salt) * SplitMix.Gamma;
        return (mixed ^ (mixed >> 32)) * SplitMix.Gamma;
    }
}
