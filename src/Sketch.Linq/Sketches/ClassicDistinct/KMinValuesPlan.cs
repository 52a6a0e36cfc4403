namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>The size of a <see cref="KMinValues"/> sketch.</summary>
/// <remarks>Each of an odd number of copies has a hash function, and keeps its <paramref name="Kept"/> (t) least values.</remarks>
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
