using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Sketches.Distinct;

/// <summary>The inner loop of <see cref="ValueMap"/>.</summary>
internal static class MapKernel
{
    /// <summary>The levels that a 32-bit word has room for.</summary>
    public const int Levels = 8;

    /// <summary>
    /// Sets each hash's bit in its word. Every hash must have at least <paramref name="floor"/> leading zeros, and the number of words must
    /// be a power of two.
    /// </summary>
    /// <returns>The hashes whose level is too high to have a bit in a word, stored in <paramref name="scratch"/>.</returns>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<ulong> Mark(Span<uint> words, int floor, ReadOnlySpan<ulong> hashes, Span<ulong> scratch)
    {
        ref ulong source = ref MemoryMarshal.GetReference(hashes);
        ref ulong above = ref MemoryMarshal.GetReference(scratch[..hashes.Length]);
        ref uint map = ref MemoryMarshal.GetReference(words);
        ulong indexMask = (ulong)words.Length - 1;
        nuint length = (nuint)hashes.Length, count = 0, i = 0;
        if (Avx512CD.IsSupported && Vector512.IsHardwareAccelerated)
        {
            // A mark is the word's index in its low half and the bit to set in its high half.
            Unsafe.SkipInit(out HashBlock block);
            ref ulong marks = ref MemoryMarshal.GetReference(block.Take(hashes.Length));
            Vector512<ulong> floors = Vector512.Create((ulong)floor), masks = Vector512.Create(indexMask);
            Lanes512 windowEnd = Lanes512.Broadcast(ulong.MaxValue >> (floor + Levels));
            for (; i + 8 <= length; i += 8)
            {
                Vector512<ulong> hash = Vector512.LoadUnsafe(ref source, i);
                Vector512<ulong> bit = ((Avx512CD.LeadingZeroCount(hash) - floors) << 2) | (hash & Vector512.Create(3UL));
                (Avx512F.ShiftLeftLogicalVariable(Vector512.Create(1UL << 32), bit) | ((hash >>> 2) & masks)).StoreUnsafe(ref marks, i);
                count += new Lanes512(hash).StoreAtMost(windowEnd, ref above, count);
            }

            for (nuint j = 0; j < i; j += 4)
            {
                Set(ref map, Unsafe.Add(ref marks, j));
                Set(ref map, Unsafe.Add(ref marks, j + 1));
                Set(ref map, Unsafe.Add(ref marks, j + 2));
                Set(ref map, Unsafe.Add(ref marks, j + 3));
            }
        }

        for (; i < length; i++)
        {
            ulong hash = Unsafe.Add(ref source, i);
            int level = BitOperations.LeadingZeroCount(hash) - floor;
            if (level < Levels)
            {
                Unsafe.Add(ref map, (nuint)((hash >> 2) & indexMask)) |= 1u << ((level * Register.ValuesPerLevel) + ((int)hash & 3));
            }
            else
            {
                Unsafe.Add(ref above, count++) = hash;
            }
        }

        return scratch[..(int)count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(ref uint map, ulong mark) => Unsafe.Add(ref map, (nuint)(uint)mark) |= (uint)(mark >> 32);
}
