namespace Sketch.Linq.Measures;

/// <summary>A sliding window for each group that has items in it, so that a step never merges whole dictionaries.</summary>
internal sealed class GroupWindow<TSource, TGroup, TValue>(
    Grouping<TSource, TGroup> grouping, Measure<TSource, TValue> inner, GroupLimit limit)
    : PartWindow<TSource, IReadOnlyDictionary<TGroup, TValue>>
{
    private readonly GroupDictionary<TGroup, Member> _groups = grouping.NewDictionary<Member>();

    public override void Push(long step, Accumulator<TSource, IReadOnlyDictionary<TGroup, TValue>> closed)
    {
        foreach ((TGroup group, Accumulator<TSource, TValue> state) in ((GroupMeasure<TSource, TGroup, TValue>.State)closed).Groups)
        {
            int place = _groups.PlaceOf(group);
            if (place < 0)
            {
                grouping.RequireRoom(place = _groups.Count, limit);
                Enter(group, step);
            }

            ref Member member = ref _groups.ByPlace[place];
            member.LastStep = step;
            member.Window.Push(step, state);
        }
    }

    public override void DropBefore(long step)
    {
        int gone = 0;
        foreach (Member member in _groups.ByPlace)
        {
            member.DropBefore(step);
            gone += member.LastStep < step ? 1 : 0;
        }

        if (gone > 0)
        {
            _groups.Keep(member => member.LastStep >= step);
            limit.Count -= gone;
        }
    }

    public override IReadOnlyDictionary<TGroup, TValue> Read() => _groups.Map(Read);

    public override void CopyTo(Accumulator<TSource, IReadOnlyDictionary<TGroup, TValue>> total, long firstStep)
    {
        foreach ((TGroup group, Member member) in _groups.Where(entry => entry.Value.LastStep >= firstStep))
        {
            member.CopyTo(((GroupMeasure<TSource, TGroup, TValue>.State)total).Of(group), firstStep);
        }
    }

    public override void WritePart(StateWriter writer)
    {
        List<KeyValuePair<TGroup, Member>> windows = new(_groups.Count);
        foreach ((TGroup group, Member member) in _groups)
        {
            windows.Add(new(group, member));
            windows.AddRange(member.Repeats?.Select(repeat => KeyValuePair.Create(group, repeat)) ?? []);
        }

        grouping.Write(writer, windows, member =>
        {
            writer.Step(member.LastStep);
            writer.Parts(member.Window);
        });
    }

    public override void LoadPart(ref StateReader reader)
    {
        for (long count = reader.Length("number of groups"); count > 0; count--)
        {
            TGroup group = grouping.Read(ref reader, _groups);
            long lastStep = reader.Step();
            int place = _groups.PlaceOf(group);
            reader.Parts((place < 0 ? Enter(group, lastStep) : _groups.ByPlace[place].AddRepeat(new(NewWindow(), lastStep))).Window);
        }
    }

    private Member Enter(TGroup group, long step)
    {
        limit.Count++;
        return _groups.Add(group, new(NewWindow(), step));
    }

    private SlidingWindow<TSource, TValue> NewWindow() => inner.CreateWindow(new(Population.Many, limit));

    private TValue Read(Member member)
    {
        if (member.Repeats is not [_, ..])
        {
            return member.Window.Read();
        }

        Accumulator<TSource, TValue> total = inner.Create();
        member.CopyTo(total, StepNumber.None);
        return total.Read();
    }

    /// <summary>A group's window, and the last step in which the group had an item.</summary>
    private record struct Member(SlidingWindow<TSource, TValue> Window, long LastStep)
    {
        /// <summary>
        /// The windows of equal groups that release 1.2 stored separately. Two windows can't be merged step by step, so these are read and
        /// stored beside <see cref="Window"/> until their steps have expired. They take no new steps.
        /// </summary>
        public List<Member>? Repeats { get; private set; }

        public Member AddRepeat(Member repeat)
        {
            (Repeats ??= []).Add(repeat);
            LastStep = Math.Max(LastStep, repeat.LastStep);
            return repeat;
        }

        public readonly void DropBefore(long step)
        {
            Window.DropBefore(step);
            for (int at = (Repeats?.Count ?? 0) - 1; at >= 0; at--)
            {
                Repeats![at].Window.DropBefore(step);
                if (Repeats[at].LastStep < step)
                {
                    Repeats.RemoveAt(at);
                }
            }
        }

        public readonly void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
        {
            Window.CopyTo(total, firstStep);
            foreach (Member repeat in CollectionsMarshal.AsSpan(Repeats))
            {
                repeat.Window.CopyTo(total, firstStep);
            }
        }
    }
}
