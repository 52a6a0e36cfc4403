namespace Sketch.Linq.Measures;

internal sealed partial class TopGroupsMeasure<TSource, TGroup, TKey>
{
    internal override SlidingWindow<TSource, IReadOnlyList<KeyEstimate<TGroup>>> CreateWindow(Scope scope = default) => new Window(this);

    // At worst each pair has a group of its own.
    protected override WindowCost CostOfClosed(WindowLoad load) =>
        WindowCost.OfSamples(load.SampleEntries(_samples) * (180 + (1.5 * Unsafe.SizeOf<TGroup>())), _samples);

    private sealed class Window(TopGroupsMeasure<TSource, TGroup, TKey> measure)
        : SliderWindow<TSource, IReadOnlyList<KeyEstimate<TGroup>>, HashSample<TGroup>, PairSlider>(new(measure))
    {
        protected override PartAccumulator<TSource, IReadOnlyList<KeyEstimate<TGroup>>> NewState() => measure.CreateStep();

        protected override HashSample<TGroup> StateOf(Accumulator<TSource, IReadOnlyList<KeyEstimate<TGroup>>> accumulator) =>
            ((State)accumulator).Sample;

        protected override IReadOnlyList<KeyEstimate<TGroup>> ReadSlider() => Slider.Read();
    }

    /// <summary>Slides the sample of pairs. A pair's payload is its group's slot in a table, which counts the sampled pairs.</summary>
    private sealed class PairSlider(TopGroupsMeasure<TSource, TGroup, TKey> measure)
        : SampleSlider<HashSample<TGroup>, int>(measure._samples)
    {
        private readonly LabelTable<TGroup> _groups = new(comparer: null);

        public override void Push(long step, HashSample<TGroup> state)
        {
            ReadOnlySpan<ulong> pairs = state.Trimmed().Hashes;
            ReadOnlySpan<TGroup> groups = state.Payloads;
            for (int at = 0; at < pairs.Length; at++)
            {
                LookAhead(pairs, at);
                _groups.Expect(measure._groups.Hash(groups[Math.Min(at + 8, pairs.Length - 1)]));
                Add(step, pairs[at], _groups.Use(measure.HashOf(groups[at], pairs[at]), groups[at]));
            }

            AddCut(step, state.Limit);
        }

        public override void DropBefore(long step)
        {
            base.DropBefore(step);
            if (_groups.Shrink() is int[] moved)
            {
                foreach (ref SampleEntry<int> entry in Entries)
                {
                    entry.Payload = moved[entry.Payload];
                }
            }
        }

        public IReadOnlyList<KeyEstimate<TGroup>> Read()
        {
            ulong limit = UpdateLimit();
            int[] leaders = _groups.Heaviest(measure._count, least: 1);
            return measure.Scale(Array.ConvertAll(leaders, slot => (GroupAt(slot), (int)_groups.Slots[slot].Weight)), limit, Count);
        }

        protected override void OnSampled(ulong hash, int slot, int sign) => _groups.AddWeight(slot, sign);

        protected override void Release(int slot) => _groups.Release(slot);

        protected override void Restore(HashSample<TGroup> total, in SampleEntry<int> entry, long firstStep)
        {
            if (entry.Kind == EntryKind.Cut)
            {
                total.Lower(entry.Hash - 1);
            }
            else if (entry.Hash <= total.Limit && total.Find(entry.Hash) < 0)
            {
                total.Add(entry.Hash, _groups.Slots[entry.Payload].Label);
            }
        }

        protected override void WritePayload(StateWriter writer, in SampleEntry<int> entry) =>
            measure._groups.Codec.Write(writer, GroupAt(entry.Payload));

        protected override int ReadPayload(ref StateReader reader, ulong hash)
        {
            TGroup group = measure._groups.Codec.Read(ref reader.Bytes);
            ulong groupHash = measure._groups.Hash(group);
            reader.Require(((hash ^ groupHash) & GroupBits) == 0, "its pairs are not a sample of their groups");
            return _groups.Use(groupHash, group);
        }

        private TGroup GroupAt(int slot) => measure._groups.Checked(_groups.Slots[slot].Label, _groups.Slots[slot].Hash);
    }
}
