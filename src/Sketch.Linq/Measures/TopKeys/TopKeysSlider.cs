namespace Sketch.Linq.Measures;

/// <summary>What one step added to a window of top keys: its own summary, with each key as a slot of the window's table.</summary>
internal readonly record struct AddedCounters(long Total, long Floor, ArraySegment<(int Slot, long Least, long AboveFloor)> Counters);

/// <summary>
/// Slides top keys. Each step has a summary of its own, and the window has their plain sum, in which the floors add up as they do in a
/// merge. Nothing is ever purged from that sum, so a step can be subtracted from it, and the bounds are at least as tight as a merge's.
/// </summary>
internal sealed class TopKeysSlider<TKey>(TopKeysPlan<TKey> plan) : SubtractingSlider<MisraGries<TKey>, AddedCounters>
{
    // A key's Weight is its lower bound, and its Extra is how far its upper bound is above the floor.
    private readonly LabelTable<TKey> _keys = new(plan.Hasher.Encoder.Comparer);
    private readonly MisraGries<TKey> _shown = plan.Create();
    private SpareArray<(int, long, long)> _spare;
    private WeightBudget _total;
    private long _floor;

    // One counter more than a summary holds makes it purge, which raises its floor past all those that are left out here.
    public override MisraGries<TKey> Total
    {
        get
        {
            var leaders = new Leaders((2 * plan.Kept) + 1);
            for (int slot = 0; slot < _keys.Slots.Length; slot++)
            {
                if (_keys.Slots[slot].Uses > 0)
                {
                    leaders.Offer(slot, _keys.Slots[slot].Extra, _keys.Slots[slot].Hash);
                }
            }

            return SummaryOf(leaders.Take());
        }
    }

    protected override SketchCodec<MisraGries<TKey>> Codec => new TopKeysCodec<TKey>(plan);

    /// <summary>Gives a summary that has only the heaviest keys, which is all that a list of them needs.</summary>
    public MisraGries<TKey> Heaviest(int count) => SummaryOf(_keys.Heaviest(count, least: 0));

    public override void DropBefore(long step)
    {
        base.DropBefore(step);
        if (_keys.Shrink() is int[] moved)
        {
            foreach ((_, AddedCounters added) in Steps)
            {
                foreach (ref (int Slot, long, long) counter in added.Counters.AsSpan())
                {
                    counter.Slot = moved[counter.Slot];
                }
            }
        }
    }

    protected override AddedCounters Extract(MisraGries<TKey> state)
    {
        (int, long, long)[] counters = _spare.Take(state.Count);
        int at = 0;
        foreach (Counter<TKey> counter in state.Counters)
        {
            _keys.Expect(counter.Hash);
        }

        foreach (Counter<TKey> counter in state.Counters)
        {
            counters[at++] = (_keys.Use(counter.Hash, counter.Label), counter.Least, counter.Most - state.Floor);
        }

        return new(state.Total, state.Floor, new(counters, 0, at));
    }

    protected override MisraGries<TKey> Restore(in AddedCounters added)
    {
        long floor = added.Floor;
        return _shown.Assign(added.Total, floor, [.. added.Counters.Select(key => CounterOf(key.Slot, key.Least, key.AboveFloor + floor))]);
    }

    protected override void Add(long step, in AddedCounters added)
    {
        _total.Spend(added.Total);
        _floor += added.Floor;
        foreach ((int slot, long least, long aboveFloor) in added.Counters.AsSpan())
        {
            _keys.AddWeight(slot, least, aboveFloor);
        }
    }

    protected override void Subtract(long step, in AddedCounters added)
    {
        _total.Spent -= added.Total;
        _floor -= added.Floor;
        foreach ((int slot, long least, long aboveFloor) in added.Counters.AsSpan())
        {
            _keys.AddWeight(slot, -least, -aboveFloor);
            _keys.Release(slot);
        }

        _spare.Return(added.Counters.Array);
    }

    protected override void Merge(MisraGries<TKey> total, MisraGries<TKey> other) => total.Merge(other);

    private Counter<TKey> CounterOf(int slot, long least, long most) =>
        new(_keys.Slots[slot].Hash, _keys.Slots[slot].Label, most, Doubt: most - least);

    private MisraGries<TKey> SummaryOf(int[] slots) => _shown.Assign(
        _total.Spent, _floor, Array.ConvertAll(slots, slot => CounterOf(slot, _keys.Slots[slot].Weight, _keys.Slots[slot].Extra + _floor)));
}
