namespace Sketch.Linq.Sketches;

internal static class Selection
{
    private const int DigitBits = 10;

    /// <summary>The value that sorting would put at a place. It takes linear time on any input, and overwrites the values.</summary>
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

            // The digit starts at the highest bit in which they differ.
            (int shift, int mask) = (Math.Max(0, BitOperations.Log2(any ^ all) + 1 - DigitBits), counts.Length - 1);
            counts.Clear();
            foreach (ulong value in values)
            {
                counts[(int)(value >> shift) & mask]++;
            }

            (int digit, int kept) = (0, 0);
            while (place >= counts[digit])
            {
                place -= counts[digit++];
            }

            foreach (ulong value in values)
            {
                values[kept] = value;
                kept += ((int)(value >> shift) & mask) == digit ? 1 : 0;
            }

            values = values[..kept];
        }

        values.Sort();
        return values[place];
    }
}
