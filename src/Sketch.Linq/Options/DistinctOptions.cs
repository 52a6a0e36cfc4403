namespace Sketch.Linq;

/// <summary>The settings of <c>EstimateDistinct</c>. Write them in place, as <c>options: new() { Seed = 7 }</c>.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
public sealed class DistinctOptions<TKey> : SketchOptions<TKey>
{
    /// <summary>Gets the algorithm. The default is the fastest and smallest for its accuracy.</summary>
    public DistinctAlgorithm Algorithm { get; init; }

    internal override string? ChosenAlgorithm => Algorithm == default ? null : $"{nameof(DistinctAlgorithm)}.{Algorithm}";
}
