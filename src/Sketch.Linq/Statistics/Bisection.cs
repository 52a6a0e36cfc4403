namespace Sketch.Linq.Statistics;

/// <summary>Binary search over real numbers.</summary>
internal static class Bisection
{
    /// <summary>Finds where a condition that holds at <paramref name="good"/> stops holding on the way to <paramref name="bad"/>.</summary>
    /// <returns>The last point found at which it holds.</returns>
    public static double Edge(double good, double bad, Func<double, bool> holds)
    {
        for (int i = 0; i < 60; i++)
        {
            double middle = good + ((bad - good) / 2);
            (good, bad) = holds(middle) ? (middle, bad) : (good, middle);
        }

        return good;
    }
}
