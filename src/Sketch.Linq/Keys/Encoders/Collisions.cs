namespace Sketch.Linq.Keys;

/// <summary>The statistical test of whether a comparer's 32-bit hash codes collide more often than chance explains.</summary>
internal static class Collisions
{
    private const double FalseAlarm = 1e-9;
    private const double AllCodes = 1L << 32;

    // Losing a smaller share of the keys is within the default error, so it is reported only while every code is watched (level 0).
    private const double HarmfulLoss = 0.01;

    /// <param name="collisions">The keys in the sample that are not the first with their code.</param>
    /// <param name="codes">The codes in the sample.</param>
    /// <param name="level">The sample is one in 2^level of the codes.</param>
    public static bool AreTooMany(int collisions, int codes, int level)
    {
        // Where random codes fill a share f of all codes, each has -ln(1 - f) / f - 1 further keys. That is below f up to f = 0.68.
        double filled = Math.ScaleB(codes, level) / AllCodes;
        double expected = codes * filled;
        if (filled > 0.5 || collisions <= expected || (level > 0 && collisions < HarmfulLoss * codes))
        {
            return false;
        }

        // The Chernoff bound on a Poisson tail: P(X >= k) <= e^-m (e m / k)^k.
        return (collisions * (1 + Math.Log(expected / collisions))) - expected < Math.Log(FalseAlarm);
    }

    public static InvalidOperationException Refuse<T>(IEqualityComparer<T> comparer, int code)
    {
        string method = ReferenceEquals(comparer, EqualityComparer<T>.Default)
            ? $"{KeyTypes.Display(typeof(T))}.GetHashCode()"
            : $"{KeyTypes.Display(comparer.GetType())}.GetHashCode({KeyTypes.Display(typeof(T))})";
        return new(
            $"{method} gives unequal keys the same code, such as {code}, far more often than chance would, and " +
            "KeyEncoder.FromComparer would count them as one. Select the members that identify the key, write a KeyEncoder<T>, or " +
            "mix all their bits into the code: pass a long to HashCode.Combine as its two halves.");
    }
}
