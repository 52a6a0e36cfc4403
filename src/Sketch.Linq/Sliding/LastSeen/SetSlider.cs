namespace Sketch.Linq.Sliding;

/// <summary>Slides the sample of a set sketch. Its hashes have no payload.</summary>
internal sealed class SetSlider(SetPlan plan) : SampleSlider<ThetaSample, ValueTuple>(plan.Capacity), IHasTotal<ThetaSample>, ITakesHashes
{
    private readonly SortedSample _sample = new();
    private readonly ThetaSample _total = plan.Create();

    public ThetaSample Total =>
        _total.Assign(UpdateLimit() is ulong limit and not ulong.MaxValue ? limit + 1 : ThetaSample.Everything, _sample.Hashes);

    public void Push(long step, ReadOnlySpan<ulong> hashes)
    {
        for (int at = 0; at < hashes.Length; at++)
        {
            LookAhead(hashes, at);
            Add(step, ThetaSample.EntryOf(hashes[at]), default);
        }
    }

    public override void Push(long step, ThetaSample state)
    {
        Push(step, state.Entries);
        Push(step, state.IsExact ? [] : [state.Theta]);
    }

    protected override void OnSampled(ulong hash, ValueTuple payload, int sign) => _sample.Toggle(hash);

    protected override void Restore(ThetaSample total, in SampleEntry<ValueTuple> entry, long firstStep) => total.Add(entry.Hash);

    protected override void WritePayload(StateWriter writer, in SampleEntry<ValueTuple> entry)
    {
    }

    protected override ValueTuple ReadPayload(ref StateReader reader, ulong hash) =>
        hash == ThetaSample.EntryOf(hash) ? default : throw reader.Bytes.Damaged("a hash of a set is out of range");
}
