namespace Sketch.Linq.Measures;

/// <summary>The measure behind <c>PerKey</c>: it runs an inner measure separately for each group.</summary>
internal sealed class GroupMeasure<TSource, TGroup, TValue>(Grouping<TSource, TGroup> grouping, Measure<TSource, TValue> inner)
    : Measure<TSource, IReadOnlyDictionary<TGroup, TValue>>
{
    internal override Traits Traits =>
        inner.Traits.And(new(MaxBytes: 0, MergeRefusal: null, Parallelism.Any, grouping.MaxGroups, KeepsKeys: true));

    internal override WindowCost CostOf(WindowLoad load, int openSteps) => inner.CostOf(load, openSteps);

    internal override Outline Outline() => Storage.Outline.Of($"for each {grouping.Codec.Name}", inner.Outline());

    internal override Accumulator<TSource, IReadOnlyDictionary<TGroup, TValue>> Create(Scope scope = default) =>
        new State(grouping, inner, scope with { Population = Population.Many, Groups = LimitIn(scope) });

    internal override SlidingWindow<TSource, IReadOnlyDictionary<TGroup, TValue>> CreateWindow(Scope scope = default) =>
        new GroupWindow<TSource, TGroup, TValue>(grouping, inner, LimitIn(scope));

    private GroupLimit LimitIn(Scope scope) => scope.Groups ?? new(Traits.MaxGroups);

    public sealed class State(Grouping<TSource, TGroup> grouping, Measure<TSource, TValue> inner, Scope scope)
        : PartAccumulator<TSource, IReadOnlyDictionary<TGroup, TValue>, State>, IThinnable
    {
        private readonly Func<TSource, TGroup> _groupOf = grouping.GroupOf;
        private ulong _randomSeed;

        public GroupDictionary<TGroup, Accumulator<TSource, TValue>> Groups { get; } =
            grouping.NewDictionary<Accumulator<TSource, TValue>>();

        public bool CanThin => ((IHasParts)inner.Create()).Parts().Exists(part => part is IThinnable { CanThin: true });

        public override void Add(TSource item)
        {
            TGroup group = _groupOf(item);
            if (Groups.TryGetValue(group, out Accumulator<TSource, TValue>? state))
            {
                state.Add(item);
            }
            else
            {
                AddFirst(group, item);
            }
        }

        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            for (int length; !items.IsEmpty; items = items[length..])
            {
                AddBlock(items[..(length = Math.Min(items.Length, HashBlock.Length))]);
            }
        }

        /// <summary>Gets or adds a group's state for a merge or a load. Its limit applies only if the scope limits merges.</summary>
        public Accumulator<TSource, TValue> Of(TGroup group)
        {
            if (Groups.TryGetValue(group, out Accumulator<TSource, TValue>? state))
            {
                return state;
            }

            if (scope.LimitsMerges)
            {
                grouping.RequireRoom(Groups.Count, scope.Groups!);
            }

            scope.Groups!.Count++;
            return Groups.Add(group, NewState());
        }

        public override IReadOnlyDictionary<TGroup, TValue> Read() => Groups.Map(static state => state.Read());

        public override void Reset(ulong randomSeed)
        {
            // Only the outermost PerKey is ever reset while it has groups. Nested groups go with it, so the shared count returns to 0.
            if (Groups.Count > 0)
            {
                Groups.Clear();
                scope.Groups!.Count = 0;
            }

            _randomSeed = randomSeed;
        }

        public override void WritePart(StateWriter writer) => grouping.Write(writer, Groups, state => writer.Parts(state));

        public override void LoadPart(ref StateReader reader)
        {
            for (long count = reader.Length("number of groups"); count > 0; count--)
            {
                TGroup group = grouping.Read(ref reader, Groups);
                if (Groups.TryGetValue(group, out Accumulator<TSource, TValue>? first))
                {
                    // Release 1.2 could store equal groups more than once (see Grouping.Read), so a repeat is merged into the first.
                    Accumulator<TSource, TValue> repeat = inner.Create();
                    reader.Parts(repeat);
                    StateReader.RequireNoOverflow(
                        "its groups of one content add up to more than a sketch can take", () => first.Merge(repeat));
                }
                else
                {
                    reader.Parts(Of(group));
                }
            }
        }

        public void Thin(IEnumerable<IPart> steps, bool dropsRepeats)
        {
            GroupDictionary<TGroup, List<IHasParts>> byGroup = grouping.NewDictionary<List<IHasParts>>();
            foreach ((TGroup group, Accumulator<TSource, TValue> state) in steps.SelectMany(step => ((State)step).Groups))
            {
                (byGroup.TryGetValue(group, out List<IHasParts>? states) ? states : byGroup.Add(group, [])).Add(state);
            }

            foreach (List<IHasParts> states in byGroup.ByPlace)
            {
                IThinnable.ThinParts(states, dropsRepeats);
            }
        }

        protected override void Merge(State other)
        {
            foreach ((TGroup group, Accumulator<TSource, TValue> state) in other.Groups)
            {
                Of(group).Merge(state);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void AddBlock(ReadOnlySpan<TSource> items)
        {
            if (Groups.ByPlace is [{ CallsUser: false }, ..])
            {
                AddByPhases(items, stackalloc int[items.Length]);
                return;
            }

            foreach (TSource item in items)
            {
                Add(item);
            }
        }

        // With many groups, each look-up and each state is a cache miss. Doing all the look-ups of a block first lets the misses overlap.
        // That changes the order of the calls, so it is done only if the inner measure calls no user code.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private void AddByPhases(ReadOnlySpan<TSource> items, Span<int> places)
        {
            for (int at = 0; at < items.Length; at++)
            {
                TGroup group = _groupOf(items[at]);
                if ((places[at] = Groups.PlaceOf(group)) < 0)
                {
                    AddFirst(group, items[at]);
                }
            }

            Span<Accumulator<TSource, TValue>> states = Groups.ByPlace;
            foreach (int place in places)
            {
                Prefetch.Object(states[Math.Max(0, place)]);
            }

            for (int at = 0; at < items.Length; at++)
            {
                if (places[at] >= 0)
                {
                    states[places[at]].Add(items[at]);
                }
            }
        }

        // The group is entered last, so that a selector that throws leaves no empty one behind.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private void AddFirst(TGroup group, TSource item)
        {
            grouping.RequireRoom(Groups.Count, scope.Groups!);

            // The copy comes first, because the inner measure's selectors may write to the same buffer.
            group = grouping.Own(group);
            Accumulator<TSource, TValue> state = NewState();
            int before = scope.Groups!.Count++;
            try
            {
                state.Add(item);
            }
            catch
            {
                // A nested PerKey may have counted groups for this item, and they are discarded with the state.
                scope.Groups.Count = before;
                throw;
            }

            Groups.Add(group, state);
        }

        private Accumulator<TSource, TValue> NewState() => inner.CreateSeeded(SplitMix.Hash((ulong)Groups.Count + 1, _randomSeed), scope);
    }
}
