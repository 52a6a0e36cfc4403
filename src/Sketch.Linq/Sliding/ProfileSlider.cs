namespace Sketch.Linq.Sliding;

/// <summary>Slides a profile, whose three parts each slide in their own way.</summary>
internal sealed class ProfileSlider(ProfilePlan plan) : Slider<ProfileSketch>, IHasTotal<ProfileSketch>, ITakesHashes
{
    private readonly DistinctSlider _distinct = new(plan.Distinct);
    private readonly WeightSlider<F2Counter, SignSketch> _f2 = Sliders.For(plan.F2);
    private readonly CountSlider _count = new();

    public ProfileSketch Total => new(_distinct.Total, _f2.Total, _count.Value);

    public void Push(long step, ReadOnlySpan<ulong> hashes)
    {
        _count.Push(step, hashes.Length);
        _f2.Push(step, hashes);
        _distinct.Push(step, hashes);
    }

    public override void Push(long step, ProfileSketch state)
    {
        _count.Push(step, state.Count);
        _f2.Push(step, state.F2);
        _distinct.Push(step, state.Distinct);
    }

    public override void DropBefore(long step)
    {
        _count.DropBefore(step);
        _f2.DropBefore(step);
        _distinct.DropBefore(step);
    }

    public override void CopyTo(ProfileSketch total, long firstStep)
    {
        ICount count = CountSlider.Of(0);
        _count.CopyTo(count, firstStep);
        total.Merge(new(plan.Distinct.Create(), plan.F2.Create(), count.Value));
        _f2.CopyTo(total.F2, firstStep);
        _distinct.CopyTo(total.Distinct, firstStep);
    }

    public override void Write(StateWriter writer)
    {
        _count.Write(writer);
        _f2.Write(writer);
        _distinct.Write(writer);
    }

    public override void Load(ref StateReader reader)
    {
        _count.Load(ref reader);
        _f2.Load(ref reader);
        _distinct.Load(ref reader);
    }
}
