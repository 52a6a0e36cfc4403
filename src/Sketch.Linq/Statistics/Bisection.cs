namespace Sketch.Linq.Statistics;

/// <summary>Binary search over real numbers.</summary>
internal static class Bisection
{
    /// <summary>Finds where a condition that holds at <paramref name="good"/> stops holding on the way to <paramref name="bad"/>.</summary>
    /// <returns>The last point found at which it holds, after <paramref name="round"/> if that is given.</returns>
    public static double Edge(double good, double bad, Func<double, bool> holds, Func<double, double>? round = null)
    {
        // Once both ends round to the same number, so does every point that further rounds could find.
        for (int i = 0; i < 60 && (round is null || round(good) != round(bad)); i++)
        {
            double middle = good + ((bad - good) / 2);
            (good, bad) = holds(middle) ? (middle, bad) : (good, middle);
        }

        return round?.Invoke(good) ?? good;
    }
}
