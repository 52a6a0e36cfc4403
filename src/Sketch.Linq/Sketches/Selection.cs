namespace Sketch.Linq.Sketches;

/// <summary>Finds the k-th smallest value without sorting, by radix selection.</summary>
internal static class Selection
{
    private const int DigitBits = 10;
    private const int DigitMask = (1 << DigitBits) - 1;

    /// <summary>The value that sorting would put at an index. It takes linear time on any input, and overwrites the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong At(Span<ulong> values, int place)
    {
        Span<int> counts = stackalloc int[1 << DigitBits];
        while (values.Length > 64)
        {
            (ulong any, ulong all) = (0, ulong.MaxValue);
            foreach (ulong value in values)
            {
                (any, all) = (any | value, all & value);
            }

            if (any == all)
            {
                return any;
            }

            // The digit starts at the highest bit in which the values differ. Only those with the same digit as the answer are kept.
            int shift = Math.Max(0, BitOperations.Log2(any ^ all) + 1 - DigitBits);
            counts.Clear();
            foreach (ulong value in values)
            {
                counts[(int)(value >> shift) & DigitMask]++;
            }

            int digit = 0;
            while (place >= counts[digit])
            {
                place -= counts[digit++];
            }

            int kept = 0;
            foreach (ulong value in values)
            {
                values[kept] = value;
                kept += ((int)(value >> shift) & DigitMask) == digit ? 1 : 0;
            }

            values = values[..kept];
        }

        values.Sort();
        return values[place];
    }
}
