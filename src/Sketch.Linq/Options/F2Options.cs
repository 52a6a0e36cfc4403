namespace Sketch.Linq;

/// <summary>The settings of <c>EstimateF2</c>. Write them in place, as <c>options: new() { Seed = 7 }</c>.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
public sealed class F2Options<TKey> : SketchOptions<TKey>
{
    /// <summary>Gets the algorithm. The default is the fastest and smallest for its accuracy.</summary>
    public F2Algorithm Algorithm { get; init; }

    internal override string? ChosenAlgorithm => Algorithm == default ? null : $"{nameof(F2Algorithm)}.{Algorithm}";
}
