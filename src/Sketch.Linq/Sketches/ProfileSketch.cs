namespace Sketch.Linq.Sketches;

/// <summary>The sizes of a <see cref="ProfileSketch"/>.</summary>
internal sealed record ProfilePlan(DistinctPlan Distinct, F2Plan F2) : ISketchPlan<ProfileSketch>
{
    public long MaxBytes => Distinct.MaxBytes + F2.MaxBytes;

    public ProfileSketch Create() => new(Distinct.Create(), F2.Create(), 0);
}

/// <summary>Profiles a stream in one pass: it counts the hashes, and feeds each to a distinct sketch and an F2 sketch.</summary>
internal sealed class ProfileSketch(DistinctCounter distinct, F2Counter f2, long count) : HashSink, ISketch<ProfileSketch>
{
    public DistinctCounter Distinct { get; } = distinct;

    public F2Counter F2 { get; } = f2;

    public long Count { get; private set; } = count;

    public override int Keys => Distinct.Keys;

    public override void Add(ulong hash)
    {
        long total = CountWith(1);
        F2.Add(hash);
        Distinct.Add(hash);
        Count = total;
    }

    public override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        long total = CountWith(hashes.Length);
        F2.AddBlock(hashes);
        Distinct.AddBlock(hashes);
        Count = total;
    }

    public void Merge(ProfileSketch other)
    {
        long total = CountWith(other.Count);
        F2.Merge(other.F2);
        Distinct.Merge(other.Distinct);
        Count = total;
    }

    public void Clear()
    {
        F2.Clear();
        Distinct.Clear();
        Count = 0;
    }

    public StreamProfile Read()
    {
        Estimate items = Estimate.Whole(Count);
        Estimate square = Estimate.Whole(Math.BigMul(Count, Count));
        return new(items, Distinct.Read().Clamp(0, items.UpperBound), F2.Read().Clamp(items.LowerBound, square.UpperBound));
    }

    private long CountWith(long more) => more <= long.MaxValue - Count ? Count + more : throw new OverflowException(
        "A profile can't count more than 9,223,372,036,854,775,807 (long.MaxValue) items. Use a shorter window, or start afresh.");
}
