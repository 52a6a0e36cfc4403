namespace Sketch.Linq.Sketches.Count;

internal sealed partial class Morris
{
    private double Deviation => double.Hypot(Plan.Scale.DeviationAt(Value), MergeError);

    /// <summary>Merges a counter of any plan, and ends on the coarser scale, because the finer bounds would be too narrow.</summary>
    public void Merge(Morris other)
    {
        int order = other.Plan.Coarseness.CompareTo(Plan.Coarseness);
        if (order > 0)
        {
            Morris total = other.Clone();
            total.Merge(this);
            Plan = total.Plan;
            Copy(total);
        }
        else if (other.Level > 0 && Level == 0 && order == 0)
        {
            Copy(other);
        }
        else if (other.Level > 0)
        {
            Absorb(other.Value, other.Deviation, salt: (ulong)other.Level);
        }
    }

    private void Copy(Morris other)
    {
        Level = other.Level;
        Stream = other.Stream;
        Gap = other.Gap;
        MergeError = other.MergeError;
        _chance = other._chance;
    }

    /// <summary>Rounds the sum of the two values to a level at random, which keeps the counter unbiased.</summary>
    private void Absorb(double value, double deviation, ulong salt)
    {
        double sum = Value + value;
        if (sum > 1e300)
        {
            throw new OverflowException("The merged count would pass 1e300, the most that a Morris counter holds.");
        }

        // Counters with the same seed share their random stream. Mixing in both levels keeps a chain of merges from always rounding alike.
        ulong stream = SplitMix.Hash(salt, SplitMix.Hash((ulong)Level, Stream));
        (long level, double rounding) = Plan.Scale.Round(sum, SplitMix.Hash(ulong.MaxValue, stream));

        // The two counters may also err in the same direction, so their deviations add up, and only the rounding is independent. Each is
        // divided by the sum before it is squared, to avoid overflow.
        double variance = Square((Deviation + deviation) / sum) + Square(rounding / sum);
        double excess = variance - Square(Plan.Scale.DeviationAt(sum) / sum);
        MoveTo(level, level <= Plan.ExactLimit ? Stream : stream);
        MergeError = level <= Plan.ExactLimit || excess <= 0 ? 0 : Value * Math.Min(MorrisPlan.MostMergeError, Math.Sqrt(excess));

        static double Square(double x) => x * x;
    }
}
