namespace Sketch.Linq.Sketches.Set;

/// <summary>Set operations on two samples. Below the lower theta both hold every hash, so they combine as exact sets do.</summary>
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

        // Jaccard similarity is at most the smaller size over the larger. That ratio is noisy for similar sets, so it is used only when its
        // upper bound is the tighter one.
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
        SetPlan plan = SetPlan.Coarser(a.Plan, b.Plan);
        ulong theta = Math.Min(a.Theta, b.Theta);
        if (Array.Exists(wholes, whole => whole.IsEmpty))
        {
            return plan.Create();
        }

        Estimate sampled = new ThetaSample(plan, theta, entries).Size;
        Estimate? ceiling = null;
        foreach (ThetaSample whole in wholes)
        {
            // If the whole set is known exactly, the result can gain at most its keys at or above theta.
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
