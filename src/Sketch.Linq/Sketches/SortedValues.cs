namespace Sketch.Linq.Sketches;

/// <summary>Operations on sets of hashes that are stored as arrays in rising order.</summary>
internal static class SortedValues
{
    private const int CrowdedBucket = 64;

    public static int CountBelow(ReadOnlySpan<ulong> sorted, ulong cut)
    {
        int at = sorted.BinarySearch(cut);
        return at < 0 ? ~at : at;
    }

    /// <summary>Sorts into <paramref name="target"/>, in linear time if the values are spread evenly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(ReadOnlySpan<ulong> values, Span<ulong> target)
    {
        // A counting sort by the top bits leaves each value close to its place, and an insertion sort finishes the job.
        ulong last = 0;
        foreach (ulong value in values)
        {
            last = Math.Max(last, value);
        }

        int shift = Math.Max(0, BitOperations.Log2(last) - BitOperations.Log2((uint)values.Length) - 1);
        int[] rented = ArrayPool<int>.Shared.Rent((int)(last >> shift) + 1);
        Span<int> starts = rented.AsSpan(0, (int)(last >> shift) + 1);
        starts.Clear();
        foreach (ulong value in values)
        {
            starts[(int)(value >> shift)]++;
        }

        int sum = 0, sizes = 0;
        foreach (ref int start in starts)
        {
            sizes |= start;
            start = sum += start;
        }

        foreach (ulong value in values)
        {
            target[--starts[(int)(value >> shift)]] = value;
        }

        ArrayPool<int>.Shared.Return(rented);

        // Someone who knows the hash seed can choose keys that crowd one bucket, which would make the insertion sort quadratic.
        if (sizes >= CrowdedBucket)
        {
            target.Sort();
            return;
        }

        for (int i = 1; i < target.Length; i++)
        {
            ulong value = target[i];
            int at = i;
            for (; at > 0 && target[at - 1] > value; at--)
            {
                target[at] = target[at - 1];
            }

            target[at] = value;
        }
    }

    /// <summary>Merges sorted values into the first <paramref name="count"/> items of an array, dropping duplicates.</summary>
    /// <returns>The new count. Only the smallest <paramref name="most"/> values are kept.</returns>
    public static int Join(ref ulong[] sorted, int count, ReadOnlySpan<ulong> values, int most)
    {
        // What comes before the first new value stays where it is.
        int start = values.IsEmpty ? count : CountBelow(sorted.AsSpan(0, count), values[0]);
        int same = sorted.AsSpan(start, count - start).CommonPrefixLength(values);
        start += same;
        if (same == values.Length || start >= most)
        {
            return Math.Min(count, most);
        }

        int room = Math.Min(most, count + values.Length - same) - start;
        ulong[] merged = ArrayPool<ulong>.Shared.Rent(room);
        int total = start + Merge(sorted.AsSpan(start, count - start), values[same..], merged.AsSpan(0, room));
        if (total > sorted.Length)
        {
            Array.Resize(ref sorted, Math.Min(most, Math.Max(total, 4 * sorted.Length)));
        }

        merged.AsSpan(0, total - start).CopyTo(sorted.AsSpan(start));
        ArrayPool<ulong>.Shared.Return(merged);
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Merge(ReadOnlySpan<ulong> known, ReadOnlySpan<ulong> values, Span<ulong> target)
    {
        int i = 0, j = 0, count = 0;
        while (i < known.Length && j < values.Length && count < target.Length)
        {
            (ulong a, ulong b) = (known[i], values[j]);

            // A mask picks the smaller value, because a branch would be mispredicted half of the time.
            int takesKnown = a <= b ? 1 : 0;
            target[count++] = b ^ ((a ^ b) & (ulong)-(long)takesKnown);
            (i, j) = (i + takesKnown, j + (b <= a ? 1 : 0));
        }

        ReadOnlySpan<ulong> rest = i < known.Length ? known[i..] : values[j..];
        rest = rest[..Math.Min(rest.Length, target.Length - count)];
        rest.CopyTo(target[count..]);
        return count + rest.Length;
    }
}
