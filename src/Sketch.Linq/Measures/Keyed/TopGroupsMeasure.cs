namespace Sketch.Linq.Measures;

/// <summary>The groups with the most distinct keys: a sample of the distinct (group, key) pairs, counted by group.</summary>
internal sealed partial class TopGroupsMeasure<TSource, TGroup, TKey>(
    Func<TSource, TGroup> groupSelector,
    Func<TSource, TKey> keySelector,
    int count,
    int samples,
    double delta,
    TopGroupsOptions<TGroup, TKey> options) : PartMeasure<TSource, IReadOnlyList<KeyEstimate<TGroup>>>
{
    // A pair's hash takes these bits from its group's hash. That detects a kept group that was mutated, at no cost in memory.
    private const ulong GroupBits = 0xFF;

    private readonly Func<TSource, TGroup> _groupOf = groupSelector ?? throw new ArgumentNullException(nameof(groupSelector));
    private readonly Func<TSource, TKey> _keyOf = keySelector ?? throw new ArgumentNullException(nameof(keySelector));
    private readonly int _count = TopKeysPlan<TGroup>.CheckCount(count);
    private readonly int _samples = Sampling.CheckSamples(samples);
    private readonly double _delta = Accuracy.CheckDelta(delta);
    private readonly KeptKeys<TGroup> _groups =
        new(new(options.Groups ?? DefaultEncoder<TGroup>.Get(), options.Seed), options.JsonTypeInfo);
    private readonly KeyBlocks<TKey> _keys = new(new(options.Keys ?? DefaultEncoder<TKey>.Get(), options.Seed));

    internal override Traits Traits => new(HashSample<TGroup>.BytesFor(_samples), MergeRefusal: null, Parallelism.Any, KeepsKeys: true);

    internal override Outline Outline() => Storage.Outline.Of(FormattableString.Invariant(
        $"top groups of {_groups.Hasher.StoredName()} as {_groups.Codec.Name} by {_keys.Hasher.StoredName()}, {_samples} sampled"));

    protected override PartAccumulator<TSource, IReadOnlyList<KeyEstimate<TGroup>>> CreatePart(Scope scope) => new State(this);

    protected override double BytesOfLive(WindowLoad load) => load.Thinned(_samples * (8.0 + Unsafe.SizeOf<TGroup>()));

    // The hash of a (group, key) pair. Stored samples hold these hashes, so the formula must never change.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong PairOf(TGroup group, TSource item)
    {
        ulong hash = _groups.Hash(group);
        return (SplitMix.Hash(_keys.Hash(_keyOf(item)), hash) & ~GroupBits) | (hash & GroupBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong HashOf(TGroup group, ulong pair) =>
        _groups.Hash(group) is ulong hash && ((hash ^ pair) & GroupBits) == 0 ? hash : throw KeptKeys<TGroup>.Changed();

    /// <summary>Turns the leading groups' numbers of sampled pairs into estimates of their keys.</summary>
    private IReadOnlyList<KeyEstimate<TGroup>> Scale((TGroup Group, int Pairs)[] leaders, ulong limit, int allPairs)
    {
        Func<int, Estimate> sizeOf = new Sampling(limit, _delta).OfGroups(allPairs);
        List<KeyEstimate<TGroup>> top = [];
        (int Pairs, Estimate Size) last = default;
        foreach ((TGroup group, int pairs) in leaders)
        {
            // Computing bounds takes a search, and a long list has many equal counts, so the last estimate is reused.
            last = pairs == last.Pairs ? last : (pairs, sizeOf(pairs));
            top.Add(new(_groups.Own(group), last.Size));
        }

        return [.. top];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Sift(ReadOnlySpan<TSource> items, ulong limit, (ulong Pair, TGroup Group)[] block)
    {
        int kept = 0;
        foreach (TSource item in items)
        {
            TGroup group = _groupOf(item);
            ulong pair = PairOf(group, item);
            block[kept] = (pair, group);
            kept += pair <= limit ? 1 : 0;
        }

        return kept;
    }

    private sealed class State(TopGroupsMeasure<TSource, TGroup, TKey> measure)
        : PartAccumulator<TSource, IReadOnlyList<KeyEstimate<TGroup>>, State>, IThinnable
    {
        private readonly HashSample<TGroup> _sample = new(measure._samples);

        public HashSample<TGroup> Sample => _sample;

        public override void Add(TSource item)
        {
            TGroup group = measure._groupOf(item);
            Offer(measure.PairOf(group, item), group);
        }

        // Early on, the processor can't predict whether a pair is below the limit, so Sift filters a block without branching.
        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            if (measure._groups.Copy is not null || items.Length < HashBlock.Length)
            {
                base.AddSpan(items);
                return;
            }

            var block = new (ulong Pair, TGroup Group)[HashBlock.Length];
            for (int length; !items.IsEmpty; items = items[length..])
            {
                length = Math.Min(items.Length, block.Length);
                foreach ((ulong pair, TGroup group) in block.AsSpan(0, measure.Sift(items[..length], _sample.Limit, block)))
                {
                    Offer(pair, group);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override IReadOnlyList<KeyEstimate<TGroup>> Read()
        {
            int total = _sample.Trimmed().Hashes.Length;
            ulong[] groups = ArrayPool<ulong>.Shared.Rent(total);
            int[] counts = ArrayPool<int>.Shared.Rent(total);
            CountGroups(groups, counts.AsSpan(0, total));
            var leaders = new Leaders(measure._count);
            for (int place = 0; place < total; place++)
            {
                if (counts[place] > 0)
                {
                    // The group's hash breaks ties, so that the ranking doesn't depend on the order of the items.
                    leaders.Offer(place, counts[place], tieBreak: groups[place]);
                }
            }

            (TGroup, int)[] top = Array.ConvertAll(leaders.Take(), place => (_sample.Payloads[place], counts[place]));
            ArrayPool<ulong>.Shared.Return(groups);
            ArrayPool<int>.Shared.Return(counts);
            return measure.Scale(top, _sample.Limit, total);
        }

        public override void Reset(ulong randomSeed) => _sample.Clear();

        public void Thin(IEnumerable<IPart> steps, bool dropsRepeats) =>
            _sample.Thin(steps.Select(step => ((State)step)._sample), dropsRepeats);

        public override void WritePart(StateWriter writer)
        {
            ulong[] hashes = _sample.Trimmed().Hashes.ToArray();
            (ulong Group, ulong Pair, int Place)[] pairs = [.. hashes.Select((pair, place) => (GroupHashAt(place), pair, place))];
            Array.Sort(pairs);
            writer.UInt64(_sample.Limit);
            writer.Number(pairs.Length);
            for (int first = 0, end = 0; first < pairs.Length; first = end)
            {
                while (end < pairs.Length && pairs[end].Group == pairs[first].Group)
                {
                    end++;
                }

                measure._groups.Codec.Write(writer, _sample.Payloads[pairs[first].Place]);
                writer.Number(end - first);
                for (int at = first; at < end; at++)
                {
                    writer.UInt64(pairs[at].Pair);
                }
            }
        }

        public override void LoadPart(ref StateReader reader)
        {
            _sample.Lower(reader.Bytes.UInt64());
            for (long left = reader.Number("number of sampled pairs", 0, measure._samples), count; left > 0; left -= count)
            {
                TGroup group = measure._groups.Codec.Read(ref reader.Bytes);
                ulong hash = measure._groups.Hash(group);
                bool hadOtherHash = measure._groups.HadOtherHashes;
                foreach (ulong stored in HashList.Read(ref reader.Bytes, count = reader.Number("number of a group's pairs", 1, left)))
                {
                    // Release 1.2 hashed some groups differently. Putting in the bits of today's hash leaves the pair just as random.
                    ulong pair = hadOtherHash ? (stored & ~GroupBits) | (hash & GroupBits) : stored;
                    reader.Require(
                        stored <= _sample.Limit && ((pair ^ hash) & GroupBits) == 0 && _sample.Find(pair) < 0,
                        "its pairs are not a sample of their groups");
                    if (pair <= _sample.Limit)
                    {
                        _sample.Add(pair, group);
                    }
                }
            }
        }

        protected override void Merge(State other) => _sample.Merge(other._sample, static (_, group) => group);

        /// <summary>Fills in each pair's group hash, and counts each group's pairs at the index of its first pair.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void CountGroups(ulong[] groups, Span<int> counts)
        {
            HashIndex firsts = new();
            firsts.Build([], counts.Length);
            counts.Clear();
            for (int place = 0; place < counts.Length; place++)
            {
                int first = firsts.Find(groups[place] = GroupHashAt(place), groups);
                if (first < 0)
                {
                    firsts.Add(groups[place], first = place);
                }

                counts[first]++;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Offer(ulong pair, TGroup group)
        {
            if (pair <= _sample.Limit && _sample.Find(pair) < 0)
            {
                _sample.Add(pair, measure._groups.Own(group));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ulong GroupHashAt(int place) => measure.HashOf(_sample.Payloads[place], _sample.Hashes[place]);
    }
}
