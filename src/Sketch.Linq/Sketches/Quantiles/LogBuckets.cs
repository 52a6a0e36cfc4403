namespace Sketch.Linq.Sketches.Quantiles;

/// <summary>
/// Numbers the buckets of Masson, Rim and Lee, "DDSketch" (2019), from a double's exponent and the first bits of its fraction. That
/// takes only integer arithmetic, so every machine agrees. Bucket 0 is zero, and the negative ones mirror the positive.
/// </summary>
/// <param name="bits">The number of fraction bits used. A bucket's ends differ by a factor of less than 1 + 2^-bits.</param>
internal readonly struct LogBuckets(int bits)
{
    private const int FractionBits = 52;

    public int Bits => bits;

    /// <summary>The bucket of a finite value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(double value)
    {
        long all = BitConverter.DoubleToInt64Bits(value), size = all & long.MaxValue;

        // A subnormal is shifted until it is normal, and takes one of 52 exponents below the real ones.
        int shift = Math.Max(0, BitOperations.LeadingZeroCount((ulong)size) - (63 - FractionBits));
        int bucket = size == 0 ? 0 : (int)((size << shift) >> (FractionBits - bits)) + ((FractionBits - shift) << bits);
        int sign = (int)(all >> 63);
        return (bucket ^ sign) - sign;
    }

    /// <summary>The least and the greatest double in a bucket.</summary>
    public (double Lower, double Upper) RangeOf(int bucket)
    {
        if (bucket == 0)
        {
            return (0, 0);
        }

        int shift = Math.Max(0, FractionBits + 1 - (Math.Abs(bucket) >> bits));
        long first = Math.Abs(bucket) - ((FractionBits - shift) << bits);
        double near = BitConverter.Int64BitsToDouble((first << (FractionBits - bits)) >> shift);
        double far = BitConverter.Int64BitsToDouble((((first + 1) << (FractionBits - bits)) - 1) >> shift);
        return bucket > 0 ? (near, far) : (-far, -near);
    }
}
