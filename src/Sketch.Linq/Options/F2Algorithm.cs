namespace Sketch.Linq;

/// <summary>The ways to estimate F2, the sum of squared frequencies.</summary>
public enum F2Algorithm
{
    /// <summary>The default: exact while small, and then the AMS sign sketch in which a key touches one counter of each row.</summary>
    BucketedSigns = 0,

    /// <summary>
    /// The original sign sketch (Alon, Matias and Szegedy, 1996), in which a key touches every counter. Its promise is proved,
    /// for negative weights too. A new key costs time in proportion to 1/epsilon².
    /// </summary>
    TugOfWar = 1,
}
