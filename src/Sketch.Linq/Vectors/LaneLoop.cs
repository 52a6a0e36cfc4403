namespace Sketch.Linq.Vectors;

/// <summary>Applies an <see cref="ILaneMap"/> to a block with the widest vectors that the hardware has.</summary>
internal static class LaneLoop
{
    // Prefetch two blocks ahead, so that the data arrives from memory while the sketch works on the current block.
    private const int PrefetchBytes = 8192;

    // One prefetch per call reaches much further ahead, so that the address of that page is in the TLB before it is needed.
    private const int TranslateBytes = 32768;

    /// <summary>
    /// Maps <paramref name="source"/> into <paramref name="target"/>, which may be the same memory, and drops the results
    /// above <paramref name="limit"/>. The target must have room for them all.
    /// </summary>
    /// <returns>How many results were kept.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Map<TMap>(ReadOnlySpan<ulong> source, Span<ulong> target, ulong first, ulong second = 0, ulong limit = ulong.MaxValue)
        where TMap : struct, ILaneMap =>
        Vector512.IsHardwareAccelerated ? Map<TMap, Lanes512>(source, target, first, second, limit)
        : Vector256.IsHardwareAccelerated ? Map<TMap, Lanes256>(source, target, first, second, limit)
        : Vector128.IsHardwareAccelerated ? Map<TMap, Lanes128>(source, target, first, second, limit)
        : Map<TMap, Lanes64>(source, target, first, second, limit);

    // This is optimized from the first call, because a single long pass would otherwise run mostly in unoptimized tier-0 code.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static int Map<TMap, TLanes>(
        ReadOnlySpan<ulong> source, Span<ulong> target, ulong first, ulong second, ulong limit = ulong.MaxValue)
        where TMap : struct, ILaneMap
        where TLanes : struct, ILanes<TLanes>
    {
        ref ulong from = ref MemoryMarshal.GetReference(source);
        ref ulong to = ref MemoryMarshal.GetReference(target[..source.Length]);
        nuint length = (nuint)source.Length;
        nuint whole = length - (length % (nuint)TLanes.Count);
        TLanes wideFirst = TLanes.Broadcast(first);
        TLanes wideSecond = TLanes.Broadcast(second);
        TLanes wideLimit = TLanes.Broadcast(limit);
        Prefetch.Ahead(ref from, TranslateBytes);

        // The number kept never passes the number read, so even a whole vector stored there stays inside the target.
        nuint kept = 0;
        if (limit == ulong.MaxValue)
        {
            for (; kept < whole; kept += (nuint)TLanes.Count)
            {
                Prefetch.Ahead(ref Unsafe.Add(ref from, kept), PrefetchBytes);
                TMap.Apply(TLanes.Load(in from, kept), wideFirst, wideSecond).Store(ref to, kept);
            }
        }
        else
        {
            for (nuint i = 0; i < whole; i += (nuint)TLanes.Count)
            {
                Prefetch.Ahead(ref Unsafe.Add(ref from, i), PrefetchBytes);
                kept += TMap.Apply(TLanes.Load(in from, i), wideFirst, wideSecond).StoreAtMost(wideLimit, ref to, kept);
            }
        }

        for (nuint i = whole; i < length; i++)
        {
            kept += TMap.Apply(Lanes64.Load(in from, i), new Lanes64(first), new Lanes64(second))
                .StoreAtMost(new Lanes64(limit), ref to, kept);
        }

        return (int)kept;
    }
}
