namespace Sketch.Linq;

/// <summary>The ways to estimate the number of distinct keys.</summary>
public enum DistinctAlgorithm
{
    /// <summary>The default: exact while small, and then ExaLogLog (Ertl, 2025). Its promise assumes an ideal hash.</summary>
    ExaLogLog = 0,

    /// <summary>
    /// Alon, Matias and Szegedy (1996): the most trailing zeros of any hash. It is proved to be within a factor of 3, which its
    /// bounds show, and epsilon has no effect on it.
    /// </summary>
    Ams = 1,

    /// <summary>
    /// The least hash, averaged over copies, after Flajolet and Martin (1985). Its promise assumes an ideal hash. A new key costs
    /// time in proportion to 1/epsilon², so pass an epsilon of about 0.1.
    /// </summary>
    MinValue = 2,

    /// <summary>
    /// The k least hashes, known as KMV or BJKST (Bar-Yossef and others, 2002). It is exact below k, and its promise is proved.
    /// </summary>
    KMinValues = 3,

    /// <summary>LogLog (Durand and Flajolet, 2003), corrected for small counts. Its promise assumes an ideal hash.</summary>
    LogLog = 4,
}
