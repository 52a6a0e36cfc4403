using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sketches.F2;

namespace Sketch.Linq.Sketches;

/// <summary>The sizes of a <see cref="ProfileSketch"/>.</summary>
internal sealed record ProfilePlan(DistinctPlan Distinct, F2Plan F2) : ISketchPlan<ProfileSketch>
{
    public long MaxBytes => Distinct.MaxBytes + F2.MaxBytes;

    public ProfileSketch Create() => new(Distinct.Create(), F2.Create(), 0);
}

/// <summary>Hands each hash to a distinct sketch and an F2 sketch, and counts them.</summary>
internal sealed class ProfileSketch(DistinctCounter distinct, F2Counter f2, long count) : HashSink, ISummary<ProfileSketch>
{
    public DistinctCounter Distinct { get; } = distinct;

    public F2Counter F2 { get; } = f2;

    public long Count { get; private set; } = count;

    public override int Keys => Distinct.Keys;

    public override void Add(ulong hash)
    {
        F2.Add(hash);
        Distinct.Add(hash);
        Count++;
    }

    public override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        F2.AddBlock(hashes);
        Distinct.AddBlock(hashes);
        Count += hashes.Length;
    }

    public void Merge(ProfileSketch other)
    {
        F2.Merge(other.F2);
        Distinct.Merge(other.Distinct);
        Count = checked(Count + other.Count);
    }

    public void Clear()
    {
        F2.Clear();
        Distinct.Clear();
        Count = 0;
    }

    public StreamProfile Read() =>
        new(Estimate.Exact(Count), Distinct.Read().Clamp(0, Count), F2.Read().Clamp(Count, (double)Count * Count));
}
