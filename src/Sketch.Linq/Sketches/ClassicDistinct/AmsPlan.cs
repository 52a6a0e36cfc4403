namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>
/// The estimator of Alon, Matias and Szegedy (1996): 2^(Z + 1/2), where Z is the most trailing zeros of any pairwise
/// independent hash. A copy is 3 times too high with probability at most √2/3 by Markov's inequality, and 3 times too low
/// with the same by Chebyshev's.
/// </summary>
internal sealed class AmsPlan(PolynomialHashes hashes, double delta) : MinimaPlan(hashes)
{
    public const double Factor = 3;

    // Gives the value 0 one more trailing zero than any other value of the field.
    private const ulong Stop = 1UL << 61;

    public static double FailurePerSide { get; } = Math.Sqrt(2) / Factor;

    // Even the smallest delta needs under half a million copies, so the memory limit needs no check.
    public static AmsPlan For(double delta, ulong seed) =>
        new(PolynomialHashes.Pairwise(Copies.ForMedian(FailurePerSide, delta), seed), delta);

    /// <summary>The rank is the complement of the lowest set bit, so more trailing zeros rank lower.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public override void Rank(Span<ulong> values)
    {
        foreach (ref Vector<ulong> lanes in MemoryMarshal.Cast<ulong, Vector<ulong>>(values))
        {
            Vector<ulong> stopped = lanes | new Vector<ulong>(Stop);
            lanes = ~stopped | (stopped - Vector<ulong>.One);
        }

        foreach (ref ulong value in values[^(values.Length % Vector<ulong>.Count)..])
        {
            value = ~(value | Stop) | ((value | Stop) - 1);
        }
    }

    public override Estimate Read(ulong[] minima)
    {
        double zeros = Copies.Median(Array.ConvertAll(minima, rank => (double)BitOperations.TrailingZeroCount(~rank)));
        double value = Math.ScaleB(Math.Sqrt(2), (int)zeros);
        return new(value, Math.Max(1, value / Factor), value * Factor, Accuracy.ConfidenceAt(delta));
    }
}
