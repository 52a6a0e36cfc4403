namespace Sketch.Linq.Interop;

/// <summary>What DataSketches' HLL keeps of a hash: a rank of 6 bits above an address of 26.</summary>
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

    /// <summary>The keys behind so many distinct coupons.</summary>
    public static Estimate Keys(double count)
    {
        // Two keys share a coupon with the chance 1 / (3 · Addresses), and the last term is the next of that series.
        double hidden = (count * (count - 1) / (6.0 * Addresses)) + (2 * count * count * count / (63.0 * Addresses * Addresses));

        // Their number is Poisson, so by Chebyshev it is within 10 standard deviations 99% of the time.
        return count == 0
            ? Estimate.Exact(0)
            : new(count + hidden, count, count + hidden + (10 * Math.Sqrt(hidden)), HllEstimator.Accuracy.Confidence);
    }
}
