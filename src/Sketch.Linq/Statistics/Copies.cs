namespace Sketch.Linq.Statistics;

/// <summary>Turns independent copies of a weak estimator into a reliable one: how many to run, and how to combine them.</summary>
internal static class Copies
{
    /// <summary>
    /// Finds the median of copies that takes the least memory and fails at most <paramref name="delta"/> of the time. It assumes that a
    /// copy's size is inversely proportional to its own chance of failing, as follows from Chebyshev's inequality.
    /// </summary>
    /// <returns>An odd number of copies, and how often each may fail.</returns>
    public static (int Count, double Failure) Cheapest(double delta)
    {
        (int Count, double Failure) best = (1, delta);
        double logDelta = Math.Log(delta);
        for (int count = 3; ; count += 2)
        {
            double failure = MostFailure(count, logDelta);
            if (count / failure >= best.Count / best.Failure)
            {
                return best;
            }

            best = (count, failure);
        }
    }

    /// <summary>The highest failure rate per copy at which the median of an odd number fails with probability at most e^logDelta.</summary>
    public static double MostFailure(int count, double logDelta) =>
        Math.Exp(Bisection.Edge(good: logDelta - 2, bad: 0, log => LogMedianFailure(count, Math.Exp(log)) <= logDelta));

    /// <summary>Sizes the smallest median of means that reaches an accuracy, by Chebyshev's inequality.</summary>
    /// <param name="accuracy">The accuracy to reach.</param>
    /// <param name="relativeVariance">A bound on one copy's variance over its squared mean, at a given epsilon.</param>
    /// <param name="bytesPerCopy">The size of one copy, which is checked against the memory limit.</param>
    public static (int Groups, int PerGroup) ForMedianOfMeans(Accuracy accuracy, Func<double, double> relativeVariance, double bytesPerCopy)
    {
        (int groups, double failure) = Cheapest(accuracy.Delta);
        MemoryLimit.Check(accuracy, epsilon => bytesPerCopy * groups * PerGroup(epsilon));
        return (groups, (int)PerGroup(accuracy.Epsilon));

        double PerGroup(double epsilon) => Math.Ceiling(relativeVariance(epsilon) / (failure * epsilon * epsilon));
    }

    /// <summary>
    /// The fewest copies whose median fails at most <paramref name="delta"/> of the time, when a copy is too high with
    /// probability <paramref name="failurePerSide"/>, which is below a half, and too low with the same.
    /// </summary>
    public static int ForMedian(double failurePerSide, double delta)
    {
        double allowed = Math.Log(delta) - Math.Log(2);

        // Hoeffding's inequality gives a number that is enough.
        double enough = -allowed / (2 * Math.Pow(0.5 - failurePerSide, 2));
        return Odd(Bisection.Edge(good: enough + 2, bad: 0, count => LogMedianFailure(Odd(count), failurePerSide) <= allowed));

        static int Odd(double count) => (int)count | 1;
    }

    /// <summary>
    /// Sizes the smallest vote that tells whether copies say yes at <paramref name="lowRate"/> or at <paramref name="highRate"/>, and is
    /// wrong at most <paramref name="delta"/> of the time in either case.
    /// </summary>
    /// <returns>The number of copies, and how many of them must say yes.</returns>
    public static (int Count, int Needed) ForVote(double lowRate, double highRate, double delta)
    {
        double allowed = Math.Log(delta);
        for (int count = 1, needed = 1; ; count++)
        {
            while (Binomial.LogUpperTail(count, needed, lowRate) > allowed)
            {
                needed++;
            }

            if (Binomial.LogUpperTail(count, count - needed + 1, 1 - highRate) <= allowed)
            {
                return (count, needed);
            }
        }
    }

    /// <summary>The natural logarithm of the probability that more than half of an odd number of copies fail.</summary>
    public static double LogMedianFailure(int count, double failure) => Binomial.LogUpperTail(count, (count + 1) / 2, failure);

    /// <summary>The middle of an odd number of values, which it reorders.</summary>
    public static double Median(Span<double> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }

    /// <summary>The median of the means of an odd number of equal groups.</summary>
    public static double MedianOfMeans(int groups, int perGroup, Func<int, double> sumOfGroup)
    {
        Span<double> sums = groups <= 128 ? stackalloc double[groups] : new double[groups];
        for (int group = 0; group < groups; group++)
        {
            sums[group] = sumOfGroup(group);
        }

        return Median(sums) / perGroup;
    }
}
