namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>The size of a <see cref="KMinValues"/> sketch.</summary>
/// <param name="Accuracy">What its estimates promise.</param>
/// <param name="Kept">t, the number of least values that each copy keeps.</param>
/// <param name="Hashes">A function for each of an odd number of copies.</param>
internal sealed record KMinValuesPlan(Accuracy Accuracy, int Kept, PolynomialHashes Hashes) : ISketchPlan<KMinValues>
{
    public long MaxBytes => (long)Hashes.Count * Kept * LeastValues.MostBytesPerValue;

    // The number of pairwise independent values below a cut has a variance of at most its mean, so by Chebyshev a copy is
    // too high with probability at most (1 + epsilon) / (epsilon²·t), and too low with less. A median fails only when most
    // copies fail on the same side, so each side gets half of delta.
    public static KMinValuesPlan For(Accuracy accuracy, ulong seed)
    {
        (int copies, double failurePerSide) = Copies.Cheapest(Math.Max(accuracy.Delta / 2, double.Epsilon));
        MemoryLimit.Check(accuracy, epsilon => copies * KeptFor(epsilon) * LeastValues.MostBytesPerValue);
        return new(accuracy, (int)KeptFor(accuracy.Epsilon), PolynomialHashes.Pairwise(copies, seed));

        double KeptFor(double epsilon) => Math.Ceiling((1 + epsilon) / (failurePerSide * epsilon * epsilon));
    }

    public KMinValues Create() => new(this);
}
