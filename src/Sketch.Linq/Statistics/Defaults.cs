namespace Sketch.Linq.Statistics;

/// <summary>The default accuracy of each measure. Optional arguments are compiled into callers, so these must never change.</summary>
internal static class Defaults
{
    public const double Delta = 0.01;
    public const double DistinctEpsilon = 0.01;
    public const double CountEpsilon = 0.01;
    public const double F2Epsilon = 0.05;
    public const double NetDistinctEpsilon = 0.02;
    public const double TopKeysEpsilon = 0.001;
    public const double QuantileEpsilon = 0.01;
    public const int MomentSamples = 65_536;
    public const int KeySamples = 16_384;
    public const int PairSamples = 131_072;
}
