namespace Sketch.Linq;

/// <summary>The settings of <c>ApproxCount</c>. Write them in place, as <c>options: new() { Seed = 7 }</c>.</summary>
public sealed class CountOptions
{
    /// <summary>Gets the counter's random seed. The default is fixed, so results repeat.</summary>
    public ulong Seed { get; init; }

    /// <summary>Gets the algorithm. The default is the fastest and smallest for its accuracy.</summary>
    public CountAlgorithm Algorithm { get; init; }
}
