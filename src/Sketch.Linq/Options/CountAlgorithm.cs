namespace Sketch.Linq;

/// <summary>The ways to estimate the number of items.</summary>
public enum CountAlgorithm
{
    /// <summary>The default: exact while small, and then one Morris counter whose base is sized for the accuracy.</summary>
    Morris = 0,

    /// <summary>The median of means of many base-2 Morris counters (Morris, 1978). Its promise is proved.</summary>
    AveragedMorris = 1,
}
