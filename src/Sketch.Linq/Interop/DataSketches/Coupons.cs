namespace Sketch.Linq.Interop;

/// <summary>
/// A coupon is the 32 bits that DataSketches' HLL keeps of a hash. The low 26 are an address, which picks the register. The high 6 are the
/// rank, which is 1 plus the leading zeros of the hash's second half.
/// </summary>
internal static class Coupons
{
    public const int AddressBits = 26;
    public const int TopRank = 63;

    private const int Addresses = 1 << AddressBits;

    public static uint Of(int rank, int address) => ((uint)rank << AddressBits) | (uint)address;

    public static uint Of((ulong First, ulong Second) hash) =>
        Of(Math.Min(TopRank, 1 + BitOperations.LeadingZeroCount(hash.Second)), (int)(hash.First % Addresses));

    public static int Rank(ulong coupon) => (int)(coupon >> AddressBits);

    public static int Address(ulong coupon) => (int)(coupon % Addresses);

    /// <summary>Estimates the distinct keys from the number of distinct coupons, allowing for keys that share a coupon.</summary>
    public static Estimate EstimateKeys(double count)
    {
        // Two keys share a coupon with the chance 1 / (3 · Addresses). The first term is that times the number of pairs, and the second is
        // the next term of the series for the keys that such collisions hide.
        double hidden = (count * (count - 1) / (6.0 * Addresses)) + (2 * count * count * count / (63.0 * Addresses * Addresses));

        // The number of hidden keys is Poisson, so by Chebyshev's inequality it is within 10 standard deviations 99% of the time.
        return count == 0
            ? Estimate.Exact(0)
            : new(count + hidden, count, count + hidden + (10 * Math.Sqrt(hidden)), HllEstimator.Accuracy.Confidence);
    }
}
