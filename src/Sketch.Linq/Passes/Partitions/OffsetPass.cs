namespace Sketch.Linq.Passes;

/// <summary>Adds partitions to a pass that takes no timestamps. All that they do there is to skip the items that are repeats.</summary>
internal sealed class OffsetPass<TSource, TValue>(Pass<TSource, TValue> inner, PartitionTable<TSource> partitions) : Pass<TSource, TValue>
{
    public override PartitionTable<TSource> Partitions => partitions;

    public override void Begin(Clock clock)
    {
        inner.Begin(clock);
        Due = inner.Due;
    }

    public override void Advance(Moment now, bool isIdle)
    {
        inner.Advance(now, isIdle);
        Due = inner.Due;
    }

    public override bool Add(TSource item) => partitions.TryTake(item, partitions.PartitionOf(item)) && inner.Add(item);

    public override bool TryTake(out Emission<TValue> result) => inner.TryTake(out result);

    public override void Untake() => inner.Untake();

    public override void Complete() => inner.Complete();

    public override void Write(StateWriter writer)
    {
        partitions.Write(writer);
        inner.Write(writer);
    }

    public override void Load(ref StateReader reader)
    {
        partitions.Load(reader);
        inner.Load(ref reader);
    }
}
