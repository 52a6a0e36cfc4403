namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>An estimator whose copies each keep one number: the least rank that their hash function has given to a key.</summary>
internal abstract class MinimaPlan(PolynomialHashes hashes) : ISketchPlan<Minima>
{
    /// <summary>The memory of a copy: its minimum, and at most four slots of the table of recent keys.</summary>
    protected const int BytesPerCopy = 5 * sizeof(ulong);

    public PolynomialHashes Hashes { get; } = hashes;

    /// <summary>How many keys a sketch remembers, so that a repeat costs one look-up rather than every hash function.</summary>
    public int RecentKeys { get; } = Math.Min((int)BitOperations.RoundUpToPowerOf2((uint)hashes.Count), 1 << 16);

    public long MaxBytes => sizeof(ulong) * (Hashes.Count + (2L * RecentKeys));

    public Minima Create() => new(this);

    /// <summary>Replaces hash values with their ranks. By default a value is its own rank.</summary>
    public virtual void Rank(Span<ulong> values)
    {
    }

    /// <summary>The estimate from the copies' least ranks, once there has been a key.</summary>
    public abstract Estimate Read(ulong[] minima);
}
