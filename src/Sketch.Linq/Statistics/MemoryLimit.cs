using System.Globalization;

namespace Sketch.Linq.Statistics;

/// <summary>Refuses an accuracy whose sketch would be too large, and works out one that fits.</summary>
internal static class MemoryLimit
{
    public const long BytesPerSketch = 256L << 20;

    /// <summary>Throws unless the sketch for <paramref name="accuracy"/> fits.</summary>
    /// <remarks><paramref name="bytesFor"/> gives the sketch's size at an epsilon, and must not grow as epsilon does.</remarks>
    [SuppressMessage("Usage", "CA2208", Justification = "It names the public operator's parameter.")]
    public static void Check(Accuracy accuracy, Func<double, double> bytesFor)
    {
        double needed = bytesFor(accuracy.Epsilon);
        if (needed <= BytesPerSketch)
        {
            return;
        }

        string fix = SmallestEpsilon(bytesFor) is double fits
            ? string.Create(CultureInfo.InvariantCulture, $"Use an epsilon of {fits:0.##########} or more")
            : "No epsilon fits at this delta: use a larger delta";
        throw new ArgumentOutOfRangeException("epsilon", accuracy.Epsilon, string.Create(
            CultureInfo.InvariantCulture,
            $"An epsilon of {accuracy.Epsilon} at a delta of {accuracy.Delta} needs {Describe(needed)}, and the limit " +
            $"for one sketch is {Describe(BytesPerSketch)}. {fix}, or compute the exact answer."));
    }

    public static string Describe(double bytes)
    {
        if (!double.IsFinite(bytes))
        {
            return "more than 1e308 bytes";
        }

        string[] units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
        int unit = 0;
        for (; bytes >= 1024 && unit < units.Length - 1; unit++)
        {
            bytes /= 1024;
        }

        return $"{bytes.ToString(bytes < 1024 ? "0.#" : "0.#e0", CultureInfo.InvariantCulture)} {units[unit]}";
    }

    // Only values with two significant digits are tried, so that the message suggests exactly the epsilon that was checked.
    private static double? SmallestEpsilon(Func<double, double> bytesFor) =>
        (from places in Enumerable.Range(2, 8).Reverse()
         from digits in Enumerable.Range(10, 90)
         let epsilon = digits / Math.Pow(10, places)
         where bytesFor(epsilon) <= BytesPerSketch
         select (double?)epsilon).FirstOrDefault();
}
