namespace Sketch.Linq.Measures;

/// <summary>Runs an inner measure for each key in a random sample of the distinct keys: those with the lowest hashes.</summary>
internal sealed partial class KeySampleMeasure<TSource, TKey, TValue>(
    Func<TSource, TKey> keySelector, KeptKeys<TKey> keys, Measure<TSource, TValue> inner, int samples, double delta, int parallelism)
    : PartMeasure<TSource, KeySample<TKey, TValue>>
{
    // About what an accumulator with few items takes.
    private const int BytesPerState = 100;
    private const int BytesPerCount = 32;

    // A key's groups are dropped when the key leaves the sample, so each key has its own limit on groups, apart from any outer PerKey.
    internal override Traits Traits => (inner.Traits with { MaxGroups = 0, KeepsKeys = true })
        .And(new(HashSample<Member>.BytesFor(samples) + (samples * BytesPerState), null, new(parallelism)));

    internal override Outline Outline() => Storage.Outline.Of(
        FormattableString.Invariant($"for each of {samples} sampled {keys.Hasher.StoredName()} as {keys.Codec.Name}"), inner.Outline());

    protected override PartAccumulator<TSource, KeySample<TKey, TValue>> CreatePart(Scope scope) =>
        new State(keySelector, keys, inner, samples, delta, scope.LimitsMerges);

    internal override SlidingWindow<TSource, KeySample<TKey, TValue>> CreateWindow(Scope scope = default) =>
        new Window(this, new(keys, inner, samples, delta));

    // At worst every sampled key has an item in every step. As with groups, only one key is counted as having any number of them.
    protected override WindowCost CostOfClosed(WindowLoad load)
    {
        double bytesPerStep = inner.CostOf(new(2, ItemsPerStep: 1), 0).Bytes - inner.CostOf(new(1, ItemsPerStep: 1), 0).Bytes;
        double ofKeys = (400 * load.SampleEntries(samples)) + (bytesPerStep * load.Steps * Math.Min(load.ItemsPerStep, samples));
        return WindowCost.OfSamples(ofKeys, samples).And(inner.CostOf(load, openSteps: 0));
    }

    // At worst every step has all of the sampled keys. A thinned sample has up to a fifteenth of spare room.
    protected override double BytesOfLive(WindowLoad load) => load.LiveStates * samples
        * (((8 + Unsafe.SizeOf<Member>()) * 16 / 15.0) + (inner is ExactCountMeasure<TSource> ? BytesPerCount : BytesPerState));

    private readonly record struct Member(TKey Key, Accumulator<TSource, TValue> State);

    private sealed class State(
        Func<TSource, TKey> keyOf, KeptKeys<TKey> keys, Measure<TSource, TValue> inner, int samples, double delta, bool limitsMerges)
        : PartAccumulator<TSource, KeySample<TKey, TValue>, State>, IThinnable
    {
        private readonly HashSample<Member> _sample = new(samples);
        private ulong _randomSeed;

        public HashSample<Member> Sample => _sample;

        public override void Add(TSource item)
        {
            TKey key = keyOf(item);
            ulong hash = keys.Hash(key);
            if (hash <= _sample.Limit)
            {
                AddSampled(hash, key, item);
            }
        }

        public override KeySample<TKey, TValue> Read() => new(
            Array.ConvertAll(InOrder(), member => KeyValuePair.Create(member.Key, member.State.Read())),
            keys.Hasher,
            new(_sample.Limit, delta));

        public override void Reset(ulong randomSeed)
        {
            _sample.Clear();
            _randomSeed = randomSeed;
        }

        // A key's result needs its state from every step, so repeats always stay.
        public void Thin(IEnumerable<IPart> steps, bool dropsRepeats) =>
            _sample.Thin(steps.Select(step => ((State)step)._sample), dropsRepeats: false);

        public override void WritePart(StateWriter writer)
        {
            Member[] members = InOrder();
            writer.UInt64(_sample.Limit);
            writer.Number(members.Length);
            foreach ((TKey key, Accumulator<TSource, TValue> state) in members)
            {
                keys.Codec.Write(writer, key);
                writer.Parts(state);
            }
        }

        public override void LoadPart(ref StateReader reader)
        {
            _sample.Lower(reader.Bytes.UInt64());
            for (long count = reader.Number("number of sampled keys", 0, samples); count > 0; count--)
            {
                TKey key = keys.Codec.Read(ref reader.Bytes);
                ulong hash = keys.Hash(key);
                bool isInPlace = keys.HadOtherHashes ? _sample.Find(hash) < 0 : _sample.Hashes is not [.., ulong last] || last < hash;
                reader.Require(hash <= _sample.Limit && isInPlace, "its keys are not the sample that their hashes would give");
                Accumulator<TSource, TValue> state = NewState(hash);
                reader.Parts(state);
                _sample.Add(hash, new(key, state));
            }
        }

        /// <summary>Gives the state of a key, which is added if it is new, or null if the sample doesn't take that key.</summary>
        public Accumulator<TSource, TValue>? StateOf(ulong hash, TKey key)
        {
            if (hash <= _sample.Limit && _sample.Find(hash) < 0)
            {
                _sample.Add(hash, new(key, NewState(hash)));
            }

            return _sample.Find(hash) is int place and >= 0 ? _sample.Payloads[place].State : null;
        }

        protected override void Merge(State other) =>
            _sample.Merge(other._sample, CopyOf, static (ours, theirs) => ours.State.Merge(theirs.State));

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void AddSampled(ulong hash, TKey key, TSource item)
        {
            if (_sample.Find(hash) is int place and >= 0)
            {
                _sample.Payloads[place].State.Add(item);
                return;
            }

            // The key is entered last, so that a selector that throws leaves no empty one behind.
            var member = new Member(keys.Own(key), NewState(hash));
            member.State.Add(item);
            _sample.Add(hash, member);
        }

        private Member CopyOf(ulong hash, Member member)
        {
            Accumulator<TSource, TValue> state = NewState(hash);
            state.Merge(member.State);
            return member with { State = state };
        }

        private Accumulator<TSource, TValue> NewState(ulong hash) =>
            inner.CreateSeeded(SplitMix.Hash(hash, _randomSeed), new(Population.Many, LimitsMerges: limitsMerges));

        /// <summary>Lists the members by rising hash, which is the same for any order of the items. Buffers in keys are copied.</summary>
        private Member[] InOrder()
        {
            ulong[] hashes = _sample.Trimmed().Hashes.ToArray();
            Member[] members = _sample.Payloads.ToArray();
            Array.Sort(hashes, members);
            return [.. members.Select((member, at) => member with { Key = keys.Checked(member.Key, hashes[at]) })];
        }
    }
}
