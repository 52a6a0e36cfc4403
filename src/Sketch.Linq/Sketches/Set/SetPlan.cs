namespace Sketch.Linq.Sketches.Set;

/// <summary>The size of a <see cref="ThetaSample"/>.</summary>
/// <param name="Accuracy">What the estimate of a whole set, or of a union, promises.</param>
/// <param name="Capacity">The most entries that it keeps.</param>
internal sealed record SetPlan(Accuracy Accuracy, int Capacity) : ISketchPlan<ThetaSample>
{
    public const int MinCapacity = 32;
    public const int MaxCapacity = (int)(MemoryLimit.BytesPerSketch / MostBytesPerEntry);

    // Sorting a batch of new entries rents as much memory again as the entries take.
    private const int MostBytesPerEntry = 2 * LeastValues.MostBytesPerValue;

    public static SetPlan Default { get; } = For(new(Defaults.DistinctEpsilon, Defaults.Delta));

    /// <summary>The plan of an imported Theta sketch, whose bytes give no capacity. In a combination, the other plan wins.</summary>
    public static SetPlan Unsized { get; } = Default with { Capacity = MaxCapacity };

    public bool IsUnsized => Capacity == MaxCapacity && Accuracy == Default.Accuracy;

    public long MaxBytes => (long)MostBytesPerEntry * Capacity;

    public ThetaSample Create() => new(this, ThetaSample.Everything, []);

    /// <summary>The plan to use once keys are added to a sample of <paramref name="count"/> entries. It sizes an unsized plan.</summary>
    public SetPlan SizedFor(int count) => IsUnsized ? this with { Capacity = Math.Clamp(count, Default.Capacity, MaxCapacity - 1) } : this;

    public static SetPlan For(Accuracy accuracy)
    {
        double quantile = Normal.TwoSidedQuantile(accuracy.Delta);
        MemoryLimit.Check(accuracy, epsilon => MostBytesPerEntry * CapacityFor(epsilon));
        return new(accuracy, (int)CapacityFor(accuracy.Epsilon));

        // The estimate is too high when k entries fall where k / (1 + epsilon) were expected, and that is the likelier miss.
        // The root of twice that event's deviance is close to normal.
        double CapacityFor(double epsilon) =>
            Math.Max(MinCapacity, Math.Ceiling(quantile * quantile / (2 * SampleBounds.Deviance(1, -epsilon / (1 + epsilon)))));
    }

    /// <summary>The plan that two sketches combine to. The order is total, so the result is the same for any order of unions.</summary>
    public static SetPlan Coarser(SetPlan a, SetPlan b) =>
        (-a.Capacity, a.Accuracy.Epsilon, a.Accuracy.Delta).CompareTo((-b.Capacity, b.Accuracy.Epsilon, b.Accuracy.Delta)) >= 0 ? a : b;
}
