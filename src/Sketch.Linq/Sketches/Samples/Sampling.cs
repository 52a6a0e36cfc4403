namespace Sketch.Linq.Sketches.Samples;

/// <summary>Scales counts and sums in a sample of hashes up to estimates, with bounds, for the whole stream.</summary>
/// <param name="Limit">The greatest hash that the sample takes.</param>
/// <param name="Delta">How often the bounds may miss.</param>
internal readonly record struct Sampling(ulong Limit, double Delta)
{
    /// <summary>The largest sample that <see cref="HashIndex"/> can index and that, with small keys, fits the memory limit.</summary>
    public const int MostSamples = 1 << 21;

    public bool IsComplete => Limit == ulong.MaxValue;

    /// <summary>The chance of any hash to be in the sample.</summary>
    public double Rate => IsComplete ? 1 : Math.Min(Math.ScaleB(Limit + 1, -64), Math.BitDecrement(1));

    public static int CheckSamples(int samples) => samples is >= 1 and <= MostSamples ? samples : throw new ArgumentOutOfRangeException(
        nameof(samples), samples, "samples is how many are kept, and must be from 1 to 2,097,152. Four times as many halve the error.");

    /// <summary>The number of keys of some kind, of which <paramref name="caught"/> are in the sample.</summary>
    public Estimate OfCount(int caught) => IsComplete ? Estimate.Exact(caught) : SampleBounds.OfSize(caught, Rate, Delta);

    /// <summary>The sum over all keys of values from 0 to <paramref name="max"/>.</summary>
    /// <remarks>Chernoff's bound is widest if every value is 0 or max, so the sum is bounded as a count of values of max.</remarks>
    public Estimate OfSum(ReadOnlySpan<double> values, double max)
    {
        double sum = 0;
        double shares = 0;
        foreach (double value in values)
        {
            sum += value;
            shares += value / max;
        }

        if (IsComplete)
        {
            return Estimate.OfSum(sum, values.Length);
        }

        double level = Math.Log(2) - Math.Log(Delta);
        (double lower, double upper) = (Plausible(shares, _ => level, isUpper: false), Plausible(shares, _ => level, isUpper: true));
        return new(sum / Rate, Math.Clamp(lower * max, sum, sum / Rate), upper * max, Accuracy.ConfidenceAt(Delta));
    }

    /// <summary>Returns a function from a group's sampled count to its size, with bounds that hold for all groups at once.</summary>
    /// <param name="total">The sampled count of all groups together.</param>
    /// <remarks>
    /// The top groups are picked because they came out high, so bounds for a single group would miss too often. A tenth of delta goes to an
    /// upper bound N on the total. A group of size n gets the share n / N of the rest, and those shares add up to at most 1.
    /// </remarks>
    public Func<int, Estimate> OfGroups(int total)
    {
        if (IsComplete)
        {
            return caught => Estimate.Exact(caught);
        }

        Sampling sampling = this;
        double logDelta = Math.Log(Delta);
        double whole = Plausible(total, _ => Math.Log(10) - logDelta, isUpper: true);
        Func<double, double> levelAt = size => Math.Log(2 / 0.9 * Math.Max(1, whole / size)) - logDelta;
        return caught => new(
            caught / sampling.Rate,
            sampling.Plausible(caught, levelAt, isUpper: false, Math.Floor),
            sampling.Plausible(caught, levelAt, isUpper: true, Math.Ceiling),
            Accuracy.ConfidenceAt(sampling.Delta));
    }

    /// <summary>The least or greatest true size for which Chernoff's bound on the sampled count's chance is at least e^-level.</summary>
    private double Plausible(double caught, Func<double, double> levelAt, bool isUpper, Func<double, double>? round = null)
    {
        double rate = Rate;
        double value = caught / rate;
        double far = isUpper ? 4 * (caught + levelAt(value)) / rate : caught;
        return Bisection.Edge(value, far, size => SampleBounds.Surprise(caught, size, rate) <= levelAt(size), round);
    }
}
