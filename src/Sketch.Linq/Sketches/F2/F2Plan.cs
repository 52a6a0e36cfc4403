namespace Sketch.Linq.Sketches.F2;

/// <summary>The size of the default F2 sketch.</summary>
/// <param name="Accuracy">What its estimates promise.</param>
/// <param name="Rows">An odd number of independent estimates, of which the median is taken.</param>
/// <param name="Width">The counters in a row.</param>
internal sealed record F2Plan(Accuracy Accuracy, int Rows, int Width) : ISketchPlan<F2Counter>
{
    // Programs tend to ask for one accuracy again and again, and sizing costs more than a small query does.
    private static F2Plan? _last;

    /// <summary>The most keys that are counted exactly: the largest half-full table that is no larger than the counters.</summary>
    public int ExactLimit { get; } = Math.Max(32, 1 << int.Log2(Math.Max(1, Rows * Width / 4)));

    /// <summary>
    /// How many of a row's counters may reach the margin of a <see cref="PointQuery"/>. It is the share 2p, but at least one counter, where
    /// p is how often a row may be too high if the median is to be too high at most delta/2 of the time.
    /// </summary>
    public int Outliers { get; } =
        Math.Clamp((int)(2 * Copies.MostFailure(Rows, Math.Log(Accuracy.Delta) - Math.Log(2)) * Width), 1, Width);

    public long MaxBytes => (long)sizeof(long) * Rows * Width;

    public static F2Plan For(Accuracy accuracy) => _last is { } last && last.Accuracy == accuracy ? last : _last = Size(accuracy);

    public F2Counter Create() => new(this);

    // A row's variance is at most 2·F2²/width, so by Chebyshev it misses with probability 2/(width·epsilon²). That is nearly
    // reached by about 2/epsilon equally heavy keys, so a normal approximation would promise too much.
    private static F2Plan Size(Accuracy accuracy)
    {
        (int rows, double failure) = Copies.Cheapest(accuracy.Delta);
        MemoryLimit.Check(accuracy, epsilon => sizeof(long) * rows * WidthFor(epsilon));
        return new(accuracy, rows, (int)WidthFor(accuracy.Epsilon));

        double WidthFor(double epsilon) => Math.Ceiling(2 / (failure * epsilon * epsilon));
    }
}
