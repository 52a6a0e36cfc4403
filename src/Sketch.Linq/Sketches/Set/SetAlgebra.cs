namespace Sketch.Linq.Sketches.Set;

/// <summary>Compares two samples. Below the lower theta both are complete, so there they combine as the sets themselves do.</summary>
internal static class SetAlgebra
{
    public static ThetaSample Intersect(ThetaSample a, ThetaSample b) => Part(a, b, Filter(a, b, isInOther: true), [a, b]);

    public static ThetaSample Except(ThetaSample a, ThetaSample b) => Part(a, b, Filter(a, b, isInOther: false), [a]);

    public static Estimate Jaccard(ThetaSample a, ThetaSample b)
    {
        int both = Filter(a, b, isInOther: true).Length;
        int either = Below(a, b.Theta).Length + Below(b, a.Theta).Length - both;
        if (a.IsExact && b.IsExact)
        {
            return Estimate.Exact(either == 0 ? 1 : (double)both / either);
        }

        // The share is at most the one size over the other. That is used only where it is the surer, as it is noisy for similar sets.
        Estimate share = SampleBounds.OfShare(both, either, SetPlan.Coarser(a.Plan, b.Plan).Accuracy);
        (Estimate x, Estimate y) = (a.Size, b.Size);
        (Estimate small, Estimate large) = x.UpperBound < y.UpperBound ? (x, y) : (y, x);
        return small.UpperBound < share.UpperBound * large.LowerBound
            ? SampleBounds.AtMost(share, new(
                small.Value / large.Value, small.LowerBound / large.UpperBound, small.UpperBound / large.LowerBound,
                Math.Min(x.Confidence, y.Confidence)))
            : share;
    }

    /// <summary>The sample of a set that lies within each of <paramref name="wholes"/>, and so is no larger.</summary>
    private static ThetaSample Part(ThetaSample a, ThetaSample b, ulong[] entries, ThetaSample[] wholes)
    {
        (SetPlan plan, ulong theta) = (SetPlan.Coarser(a.Plan, b.Plan), Math.Min(a.Theta, b.Theta));
        if (Array.Exists(wholes, whole => whole.IsEmpty))
        {
            return plan.Create();
        }

        Estimate sampled = new ThetaSample(plan, theta, entries).Size;
        Estimate? ceiling = null;
        foreach (ThetaSample whole in wholes)
        {
            // Of a set that is all there, only the keys above theta are in doubt.
            Estimate most = whole.IsExact ? Estimate.Exact(entries.Length + whole.Count - Below(whole, theta).Length) : whole.Size;
            if (SampleBounds.Narrows(most, sampled))
            {
                ceiling = ceiling is { } earlier ? SampleBounds.Least(earlier, most) : most;
            }
        }

        return new(plan, theta, entries, ceiling);
    }

    private static ReadOnlySpan<ulong> Below(ThetaSample sample, ulong theta) =>
        sample.Entries[..SortedValues.CountBelow(sample.Entries, theta)];

    private static ulong[] Filter(ThetaSample sample, ThetaSample other, bool isInOther)
    {
        ReadOnlySpan<ulong> theirs = other.Entries;
        List<ulong> kept = [];
        int at = 0;
        foreach (ulong entry in Below(sample, other.Theta))
        {
            while (at < theirs.Length && theirs[at] < entry)
            {
                at++;
            }

            if ((at < theirs.Length && theirs[at] == entry) == isInOther)
            {
                kept.Add(entry);
            }
        }

        return [.. kept];
    }
}
