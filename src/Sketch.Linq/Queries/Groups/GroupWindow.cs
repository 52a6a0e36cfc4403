using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>A sliding window for each group that has items in it, so that a step never merges whole dictionaries.</summary>
internal sealed class GroupWindow<TSource, TGroup, TValue>(
    Grouping<TSource, TGroup> grouping, Measure<TSource, TValue> inner, GroupTally tally)
    : SlidingWindow<TSource, IReadOnlyDictionary<TGroup, TValue>>
{
    private readonly GroupDictionary<TGroup, Member> _groups = grouping.NewDictionary<Member>();

    public override void Push(long step, Accumulator<TSource, IReadOnlyDictionary<TGroup, TValue>> pane)
    {
        foreach ((TGroup group, Accumulator<TSource, TValue> state) in GroupMeasure<TSource, TGroup, TValue>.State.From(pane).Groups)
        {
            if (!_groups.TryGetValue(group, out Member? member))
            {
                grouping.RequireRoom(_groups.Count, tally);
                member = Enter(group);
            }

            member.LastStep = step;
            member.Window.Push(step, state);
        }
    }

    public override void DropBefore(long step)
    {
        int removed = _groups.RemoveAll(member =>
        {
            member.Window.DropBefore(step);
            return member.LastStep < step;
        });
        tally.Count -= removed;
    }

    public override IReadOnlyDictionary<TGroup, TValue> Read() => _groups.Map(static member => member.Window.Read());

    public override void CopyTo(Accumulator<TSource, IReadOnlyDictionary<TGroup, TValue>> total, long firstStep)
    {
        foreach ((TGroup group, Member member) in _groups.Where(entry => entry.Value.LastStep >= firstStep))
        {
            member.Window.CopyTo(GroupMeasure<TSource, TGroup, TValue>.State.From(total).Of(group), firstStep);
        }
    }

    public override void Write(ByteWriter writer) => grouping.Write(writer, _groups, member =>
    {
        writer.Signed(member.LastStep);
        member.Window.Write(writer);
    });

    public override void Load(ref ByteReader reader)
    {
        for (long count = reader.Number("number of groups", 0, reader.Remaining); count > 0; count--)
        {
            Member member = Enter(grouping.ReadNew(ref reader, _groups));
            member.LastStep = reader.Signed();
            member.Window.Load(ref reader);
        }
    }

    private Member Enter(TGroup group)
    {
        tally.Count++;
        return _groups.Add(group, new(inner.CreateWindow(new(Groups: tally))));
    }

    private sealed class Member(SlidingWindow<TSource, TValue> window)
    {
        public SlidingWindow<TSource, TValue> Window { get; } = window;

        public long LastStep { get; set; }
    }
}
