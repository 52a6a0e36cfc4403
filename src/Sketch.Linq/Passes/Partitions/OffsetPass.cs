using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>A pass that takes no timestamps, so that partitions matter to it only for their offsets.</summary>
internal sealed class OffsetPass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Pass<TSource, TValue> _inner;
    private readonly PartitionTable<TSource> _table;

    public OffsetPass(Pass<TSource, TValue> inner, PartitionTable<TSource> table) => (_inner, _table) = (inner, table);

    public override PartitionTable<TSource> Partitions => _table;

    public override void Begin(Clock clock)
    {
        _inner.Begin(clock);
        Due = _inner.Due;
    }

    public override void Advance(Moment now, bool isIdle)
    {
        _inner.Advance(now, isIdle);
        Due = _inner.Due;
    }

    public override bool Add(TSource item) => _table.TryTake(item, out _) && _inner.Add(item);

    public override bool TryTake(out Emission<TValue> result) => _inner.TryTake(out result);

    public override void Untake() => _inner.Untake();

    public override void Complete() => _inner.Complete();

    public override void Write(ByteWriter writer)
    {
        StoredPartitions.Write(writer, _table.All);
        _inner.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        _table.Load(reader);
        _inner.Load(ref reader);
    }
}
